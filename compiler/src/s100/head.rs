//! What a file says of itself before its records: who it is, its codes and its coordinates.

use rustc_hash::FxHashMap;
use senc_model::Position;
use senc_store::Revision;

use super::fields::{Datum, Field};
use super::{Identity, Text, UNITS_PER_DEGREE, UNITS_PER_METRE};
use crate::Fault;
use crate::iso8211::{Records, Tag};
use crate::s57::numbered;

const WGS_84: &str = "4326";
/// CRST.
const GEOGRAPHIC: [u8; 2] = [1, 2];
const VERTICAL: u8 = 5;

/// Each code table's tag, its two labels, and what it names.
pub(super) const TABLES: [([&Tag; 3], &str); 6] = [
    ([b"ATCS", b"ATCD", b"ANCD"], "attribute"),
    ([b"ITCS", b"ITCD", b"ITNC"], "information type"),
    ([b"FTCS", b"FTCD", b"FTNC"], "feature type"),
    ([b"IACS", b"IACD", b"IANC"], "information association"),
    ([b"FACS", b"FACD", b"FANC"], "feature association"),
    ([b"ARCS", b"ARCD", b"ARNC"], "role"),
];

/// A place in [`TABLES`].
#[derive(Clone, Copy)]
pub(super) enum Table {
    Attributes,
    InformationTypes,
    FeatureTypes,
    InformationAssociations,
    FeatureAssociations,
    Roles,
}

/// Only S-57 describes the field `0001`. The start of a file is enough.
pub(crate) fn is_s100(file: &[u8]) -> bool {
    Records::open(file).is_ok_and(|(description, _)| {
        let has = |wanted: &Tag| description.fields().any(|it| it.is_ok_and(|it| it.0 == wanted));
        has(b"DSID") && !has(b"0001")
    })
}

#[derive(Default)]
pub(super) struct Head<'a> {
    pub(super) identity: Option<Identity>,
    pub(super) sounding_datum: Option<u8>,
    /// How many records it claims to have.
    pub(super) declared: u64,
    /// For x, y and z: the origin, and the factor onto our units. `None` without DSSI.
    axes: Option<[(f64, f64); 3]>,
    names: [FxHashMap<u16, Text<'a>>; 6],
}

impl<'a> Head<'a> {
    /// Reads a field of the general record or of the reference systems.
    pub(super) fn add(&mut self, tag: &Tag, mut field: Field<'_, 'a>) -> Result<(), Fault> {
        match tag {
            b"DSID" => self.identity = Some(identity(field)?),
            b"DSSI" => self.structure(field)?,
            b"CRSH" => {
                let [kind, code] = field.once([b"CRST", b"CRSI"])?;
                let (kind, code) = (kind.whole::<u8>()?, code.text());
                if kind != VERTICAL && !(GEOGRAPHIC.contains(&kind) && code.trim() == WGS_84) {
                    return Err(Fault::new(format!(
                        "its positions are in the system {code:?}, not in WGS 84"
                    )));
                }
            }
            b"VDAT" => {
                let [code] = field.once([b"DTID"])?;
                self.sounding_datum = self.sounding_datum.or(code.whole().ok());
            }
            _ => {
                for (names, ([_, name, number], _)) in
                    self.names.iter_mut().zip(TABLES).filter(|it| it.1.0[0] == tag)
                {
                    field.each([name, number], |[name, number]| {
                        names.insert(number.whole()?, name.text());
                        Ok(())
                    })?;
                }
            }
        }
        Ok(())
    }

    fn structure(&mut self, mut field: Field) -> Result<(), Fault> {
        let row = field.once([
            b"DCOX", b"DCOY", b"DCOZ", b"CMFX", b"CMFY", b"CMFZ", b"NOIR", b"NOPN", b"NOMN",
            b"NOCN", b"NOXN", b"NOSN", b"NOFR",
        ])?;
        let mut axes = [(0.0, 0.0); 3];
        for (axis, ours) in [UNITS_PER_DEGREE, UNITS_PER_DEGREE, UNITS_PER_METRE]
            .map(f64::from)
            .into_iter()
            .enumerate()
        {
            axes[axis] = (row[axis].number()? * ours, ours / row[axis + 3].number()?);
        }
        self.axes = Some(axes);
        self.declared =
            row[6..].iter().map(|it| it.whole::<u32>().map(u64::from)).sum::<Result<_, _>>()?;
        Ok(())
    }

    pub(super) fn name(&self, table: Table, code: Datum) -> Result<Text<'a>, Fault> {
        let code = code.whole()?;
        let unlisted = || {
            Fault::new(format!("the file's code table has no {} {code}", TABLES[table as usize].1))
        };
        self.names[table as usize].get(&code).cloned().ok_or_else(unlisted)
    }

    #[inline(always)]
    pub(super) fn position(&self, [y, x]: [Datum; 2]) -> Result<Position, Fault> {
        Ok(Position { x: self.coordinate(0, x)?, y: self.coordinate(1, y)? })
    }

    /// Axis 2 is the depth.
    #[inline(always)]
    pub(super) fn coordinate(&self, axis: usize, datum: Datum) -> Result<i32, Fault> {
        let lacks = || Fault::new("the file has no DSSI field, so its coordinates have no meaning");
        let (origin, factor) = self.axes.ok_or_else(lacks)?[axis];
        let units = origin + datum.number()? * factor;
        if units.is_nan() || units.abs() >= f64::from(i32::MAX) {
            return Err(Fault::new("a coordinate is off the globe, or its factor in DSSI is zero"));
        }
        // A depth that is finer than our units must not become deeper.
        Ok(senc_model::plane::floor(units + if axis == 2 { 1e-6 } else { 0.5 }) as i32)
    }
}

fn identity(mut field: Field) -> Result<Identity, Fault> {
    let row = field.once([b"PRSP", b"PRED", b"PROF", b"DSNM", b"DSRD", b"DSED", b"DSTL"])?;
    let [product, product_edition, profile, name, date, edition, title] =
        row.map(|it| it.text().trim().to_owned());
    let is_update = profile == "2";
    let (major, minor) = edition.split_once('.').map_or((&*edition, None), |it| (it.0, Some(it.1)));
    let by_name = || numbered(&name).filter(|_| is_update).map_or(0, |it| it.1);
    let revision =
        major.parse().ok().zip(minor.map_or_else(|| Some(by_name()), |it| it.parse().ok()));
    let unusable = || Fault::new(format!("its edition (DSED) is {edition:?}, and not such as 3.1"));
    let (edition, update) = revision.ok_or_else(unusable)?;
    Ok(Identity {
        is_update,
        revision: Revision { edition, update },
        file_name: name,
        updated: date.clone(),
        issued: date,
        product_description: product,
        product_edition,
        comment: title,
        ..Identity::default()
    })
}
