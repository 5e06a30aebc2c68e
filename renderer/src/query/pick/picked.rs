//! What a pick says of one feature, and the same as GeoJSON.

use jiff::civil::Date;
use senc_model::geojson;
use senc_preslib::internal::Panel;
use serde_json::{Value, json};

use crate::query::FeatureRef;

/// A feature at a picked spot.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PickedFeature {
    /// Which feature it is.
    pub feature: FeatureRef,
    /// Its name, or that of the bridge or lock that it is part of, or else its class's.
    pub name: String,
    /// What a list calls it: its name, or else its category, such as a notice mark's meaning.
    pub title: String,
    /// Its few telling values, such as its clearance or its colour.
    pub summary: Vec<String>,
    /// Its class in words.
    pub class_name: String,
    /// Its attributes in words and units, then its datums and what it inherits.
    pub description: Vec<Fact>,
    /// The texts, pictures and schedules that came with it.
    pub files: Vec<AttachedFile>,
    /// Its shape, as a GeoJSON geometry.
    pub geometry: Value,
    /// `geometry` is only the part around the spot.
    pub clipped: bool,
    /// Its properties as `senc dump` gives them.
    pub(super) record: Value,
    /// The state of its cell.
    pub(super) edition: u32,
    pub(super) update: u32,
    pub(super) issued: Option<Date>,
    pub(super) related: Vec<Relative>,
    /// `None` unless it is a notice mark.
    pub(super) boards: Option<Vec<Board>>,
}

/// One line of a feature's description.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// Such as `Vertical clearance`.
    pub label: String,
    /// Such as `7.1 m`.
    pub value: String,
    /// The class acronym of the area that says it, if the feature itself does not.
    pub inherited_from: Option<String>,
    /// It is inherited, empty or only about the record, so a page can fold it away.
    pub minor: bool,
}

/// A file that came with a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AttachedFile {
    /// Its name in the exchange set.
    pub name: String,
    /// Where a server has it, as [`PickOptions::link`](crate::PickOptions::link) makes that.
    pub url: String,
    /// What it is served as.
    pub media_type: &'static str,
    /// A schedule's last day.
    pub valid_until: Option<Date>,
    /// That day is before the date of the settings.
    pub expired: bool,
}

/// A feature that points to the picked one, or that it points to.
#[derive(Clone, Debug)]
pub(super) struct Relative {
    pub(super) role: Kinship,
    pub(super) feature: FeatureRef,
    pub(super) name: String,
    pub(super) description: Vec<Fact>,
}

/// What a relative is to the picked feature.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kinship {
    Master,
    Slave,
    Peer,
    Association,
    Aggregation,
    Schedule,
}

/// A notice mark's entry in the information window. Images are URLs.
#[derive(Clone, Debug)]
pub(super) struct Board {
    pub(super) image: String,
    /// With its panels and its lettering.
    pub(super) picture: String,
    pub(super) meaning: String,
    pub(super) direction: Option<String>,
    pub(super) value: Option<String>,
    pub(super) note: Option<String>,
    pub(super) panels: Vec<(Panel, String)>,
}

impl PickedFeature {
    /// The charted value of an attribute such as `VERCLR`: a number, a text or a list of numbers, or
    /// null where the chart gives it as unknown. A feature of S-101 answers to its own names too.
    pub fn attribute(&self, acronym: &str) -> Option<&Value> {
        let translated = || self.record["drawn_as"][0]["attributes"].get(acronym);
        self.record["attributes"].get(acronym).or_else(translated)
    }

    pub(crate) fn into_geojson(self) -> Value {
        let mut properties = self.record;
        properties["cell"] = self.feature.cell.into();
        properties["edition"] = self.edition.into();
        properties["update"] = self.update.into();
        properties["issued"] = json!(self.issued);
        properties["name"] = self.name.into();
        properties["title"] = self.title.into();
        properties["summary"] = self.summary.into();
        properties["class_name"] = self.class_name.into();
        properties["description"] = self.description.into_iter().map(fact).collect();
        properties["files"] = self.files.into_iter().map(file).collect();
        properties["related"] = self.related.into_iter().map(relative).collect();
        if let Some(boards) = self.boards {
            properties["boards"] = boards.into_iter().map(board).collect();
        }
        if self.clipped {
            properties["clipped"] = true.into();
        }
        geojson::feature_of(properties, self.geometry)
    }
}

fn fact(Fact { label, value, inherited_from, minor }: Fact) -> Value {
    let inherited = inherited_from.map(|class| ("inherited_from", class.into()));
    let (minor, own) =
        (minor.then_some(("minor", true.into())), [("label", label), ("value", value)]);
    own.into_iter().map(|(key, it)| (key, Value::from(it))).chain(inherited).chain(minor).collect()
}

fn file(file: AttachedFile) -> Value {
    let mut listed = json!({ "name": file.name, "url": file.url, "media_type": file.media_type });
    if let Some(last_day) = file.valid_until {
        listed["valid_until"] = json!(last_day);
        listed["expired"] = file.expired.into();
    }
    listed
}

fn relative(Relative { role, feature, name, description }: Relative) -> Value {
    let role = match role {
        Kinship::Master => "master",
        Kinship::Slave => "slave",
        Kinship::Peer => "peer",
        Kinship::Association => "association",
        Kinship::Aggregation => "aggregation",
        Kinship::Schedule => "schedule",
    };
    let mut brief =
        json!({ "role": role, "class": feature.class, "rcid": feature.rcid, "name": name });
    brief["description"] = description.into_iter().map(fact).collect();
    brief
}

fn board(board: Board) -> Value {
    let panels = board.panels.iter().map(|(panel, image)| {
        let place = match panel {
            Panel::Top => "top",
            Panel::Right => "right",
            Panel::Left => "left",
            _ => "bottom",
        };
        json!({ "place": place, "image": image })
    });
    json!({
        "image": board.image,
        "picture": board.picture,
        "meaning": board.meaning,
        "direction": board.direction,
        "value": board.value,
        "note": board.note,
        "panels": Value::from_iter(panels),
    })
}
