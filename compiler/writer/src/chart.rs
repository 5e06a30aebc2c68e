//! A chart through its life: a base, updates, re-issues, new editions and a cancellation.

use std::collections::BTreeMap;

use senc_compiler::Fault;
use senc_compiler::internal::records::{Dataset, Identity, Parameters, product};
use senc_store::Revision;

use super::records::{self, Names};
use super::{Feature, File, Handle, s101};

const HARBOUR_USAGE: u8 = 5;
const RIVER_USAGE: u8 = 7;
/// The producer code that IHO keeps for unknown producers.
const UNKNOWN_AGENCY: u16 = 65_535;

/// A cell to be written. It starts as edition 1 of a harbour ENC at 1:10,000.
#[derive(Clone, Debug)]
#[must_use]
pub struct Chart {
    name: String,
    identity: Identity,
    parameters: Parameters,
    features: BTreeMap<u32, Feature>,
    added: u32,
    names: Names,
    /// The records as the holder of the files written so far has them.
    issued: Option<Dataset<'static>>,
    /// The same if it is S-101.
    issued_s101: Option<s101::Records>,
}

impl Chart {
    /// An empty cell. Its name has no extension.
    pub fn new(name: &str) -> Self {
        let identity = Identity {
            usage: HARBOUR_USAGE,
            revision: Revision { edition: 1, update: 0 },
            issued: "20250101".into(),
            product: product::ENC,
            product_edition: "2.0".into(),
            agency: UNKNOWN_AGENCY,
            ..Identity::default()
        };
        Self {
            name: name.to_owned(),
            identity,
            parameters: Parameters::default(),
            features: BTreeMap::new(),
            added: 0,
            names: Names::default(),
            issued: None,
            issued_s101: None,
        }
    }

    /// Makes it an Inland ENC of that edition, with the river usage.
    pub fn inland(self, edition: &str) -> Self {
        self.product(product::INLAND, edition).usage(RIVER_USAGE)
    }

    /// Makes it a bathymetric Inland ENC over usages 7 to 9, with depths in centimetres.
    pub fn bathymetric(mut self) -> Self {
        self.parameters.units_per_metre = 100;
        self.product(product::BATHYMETRIC, "1.0").overlay(7, 9)
    }

    /// Makes it a Marine Information Overlay.
    pub fn mio(self) -> Self {
        self.product(product::MIO, "1.0").usage(product::MIO_USAGE)
    }

    /// Makes it S-101 of that edition. Its features then go by their types, and their attributes by
    /// paths such as `featureName[2].name`. An information type is a collection, and a peer of those
    /// that it informs. Its scale is that of the DataCoverage that it is given.
    pub fn s101(mut self, edition: &str) -> Self {
        self.identity.product_description = format!("INT.IHO.S-101.{edition}");
        self.product(product::ENC, edition)
    }

    /// Whether [`Chart::s101`] was called.
    pub fn is_s101(&self) -> bool {
        !self.identity.product_description.is_empty()
    }

    /// Sets PRSP and PRED.
    pub fn product(mut self, code: u8, edition: &str) -> Self {
        (self.identity.product, self.identity.product_edition) = (code, edition.to_owned());
        self
    }

    /// Sets INTU.
    pub fn usage(mut self, usage: u8) -> Self {
        self.identity.usage = usage;
        self
    }

    /// Makes it an overlay for that range of usages, each up to 9.
    pub fn overlay(self, lowest: u8, highest: u8) -> Self {
        self.usage(128 + 10 * lowest.min(9) + highest.min(9))
    }

    /// Sets the denominator of its compilation scale.
    pub fn scale(mut self, scale: u32) -> Self {
        self.parameters.scale = scale;
        self
    }

    /// Starts that edition, at update 0.
    pub fn edition(mut self, edition: u32) -> Self {
        (self.identity.revision, self.issued) = (Revision { edition, update: 0 }, None);
        self
    }

    /// Sets the issue date of the next files, as `YYYYMMDD` or `YYYY-MM-DD`.
    pub fn issued(mut self, date: &str) -> Self {
        self.identity.issued = date.replace('-', "");
        self
    }

    /// Sets the producer's code.
    pub fn agency(mut self, agency: u16) -> Self {
        self.identity.agency = agency;
        self
    }

    /// Sets the datums of heights and of depths, as values of VERDAT.
    pub fn datums(mut self, vertical: u8, sounding: u8) -> Self {
        (self.parameters.vertical_datum, self.parameters.sounding_datum) = (vertical, sounding);
        self
    }

    /// Adds a feature.
    pub fn add(&mut self, feature: Feature) -> Handle {
        self.added += 1;
        self.features.insert(self.added, feature);
        Handle(self.added)
    }

    /// Changes a feature, unless it was removed.
    pub fn change(&mut self, handle: Handle, change: impl FnOnce(Feature) -> Feature) {
        if let Some(feature) = self.features.remove(&handle.0) {
            self.features.insert(handle.0, change(feature));
        }
    }

    /// Removes a feature and the relations to it.
    pub fn remove(&mut self, handle: Handle) {
        self.features.remove(&handle.0);
        for feature in self.features.values_mut() {
            feature.relations.retain(|(target, _)| *target != handle);
        }
    }

    /// The base file. After an update it is a re-issue.
    pub fn base(&mut self) -> Result<File, Fault> {
        if self.is_s101() {
            self.identity.file_name = format!("{}.000", self.name);
            let records = self.s101_records()?;
            let all = self.issued_s101.insert(records).values().cloned().collect();
            return Ok(s101::file(&self.identity, self.parameters.sounding_datum, all));
        }
        let mut dataset = self.records()?;
        if let Some(issued) = &self.issued {
            // A re-issue keeps the record versions, so that later updates fit both.
            let versions: BTreeMap<_, _> =
                issued.features.iter().map(|old| (old.id, old.version)).collect();
            for record in &mut dataset.features {
                record.version = versions.get(&record.id).copied().unwrap_or(1);
            }
        }
        dataset.identity.file_name = format!("{}.000", self.name);
        dataset.identity.updated = dataset.identity.issued.clone();
        Ok(file(self.issued.insert(dataset)))
    }

    /// The next update file, with all that changed since the last file was written.
    pub fn update(&mut self) -> Result<File, Fault> {
        if let Some(old) = self.issued_s101.take() {
            let (identity, new) = (self.next_identity(), self.s101_records()?);
            self.identity.revision = identity.revision;
            let changes = s101::update(&old, self.issued_s101.insert(new));
            return Ok(s101::file(&identity, self.parameters.sounding_datum, changes));
        }
        let wanted = Dataset { identity: self.next_identity(), ..self.records()? };
        let issued =
            self.issued.as_mut().ok_or_else(|| Fault::new("write the base before an update"))?;
        let update = issued.update_to(wanted)?;
        let file = file(&update);
        issued.apply(update)?;
        self.identity.revision = issued.identity.revision;
        Ok(file)
    }

    /// The update file that cancels the cell.
    pub fn cancellation(&self) -> File {
        self.notice(0)
    }

    /// The update file that announces the next edition.
    pub fn new_edition_notice(&self) -> File {
        self.notice(self.identity.revision.edition + 1)
    }

    fn notice(&self, edition: u32) -> File {
        let mut identity = self.next_identity();
        identity.revision.edition = edition;
        match self.is_s101() {
            true => s101::file(&identity, self.parameters.sounding_datum, Vec::new()),
            false => file(&Dataset { identity, ..Dataset::default() }),
        }
    }

    fn next_identity(&self) -> Identity {
        let mut identity = Identity { is_update: true, ..self.identity.clone() };
        identity.revision.update += 1;
        identity.file_name = format!("{}.{:03}", self.name, identity.revision.update);
        identity
    }

    fn s101_records(&mut self) -> Result<s101::Records, Fault> {
        let shapes = s101::shapes(&self.features);
        let shapes = records::build(&self.identity, &self.parameters, &shapes, &mut self.names)?;
        s101::records(&self.features, &shapes)
    }

    fn records(&mut self) -> Result<Dataset<'static>, Fault> {
        records::build(&self.identity, &self.parameters, &self.features, &mut self.names)
    }
}

impl Extend<Feature> for Chart {
    fn extend<I: IntoIterator<Item = Feature>>(&mut self, features: I) {
        for feature in features {
            self.add(feature);
        }
    }
}

fn file(dataset: &Dataset) -> File {
    File { name: dataset.identity.file_name.clone(), content: dataset.write() }
}
