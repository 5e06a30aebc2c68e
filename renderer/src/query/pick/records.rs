//! Features as plain records, for interfaces that have shapes of their own: by a box, or by number.

use ordered_float::OrderedFloat;
use senc_charts::chart::{Chart, Stratum};
use senc_charts::interrupt;
use senc_model::catalogue::{Edition, ValueKind};
use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, Foid, Geometry, geojson};
use senc_store::Entry;
use senc_store::internal::EntryInternals;
use serde_json::Value;

use super::description::Describer;
use crate::locale::say;
use crate::quilt::layer::Layer;
use crate::quilt::{Inputs, Quilt};
use crate::settings::filter::theme;
use crate::{Error, Settings, View};

/// One feature, or one of its soundings.
#[non_exhaustive]
pub struct Record {
    /// Its cell's name.
    pub cell: String,
    /// Its cell's compilation scale.
    pub scale: u32,
    /// Its number in that cell.
    pub rcid: u32,
    /// Its identifier, which outlasts editions.
    pub foid: Foid,
    /// Its class's code, acronym and name.
    pub class: (u16, String, String),
    /// The digit of its viewing group, if it was found in a view.
    pub theme: Option<u32>,
    /// Those of its attributes that are known.
    pub fields: Vec<Field>,
    /// As GeoJSON.
    pub geometry: Value,
}

/// One attribute.
#[non_exhaustive]
pub struct Field {
    /// Such as `CATWRK`.
    pub acronym: String,
    /// Such as `Category of wreck`.
    pub name: String,
    /// As charted, without a unit.
    pub value: String,
    /// What the value means, if it is a code.
    pub words: Option<String>,
}

struct Hit {
    /// Points first, then lines, then areas; and the nearest to the middle first.
    order: (u8, OrderedFloat<f64>),
    sheet: usize,
    id: FeatureId,
    sounding: Option<u32>,
    theme: u32,
}

/// The features that the settings draw in a box of a view's pixels, thinned away or not. `take` gets
/// them one by one, until it says `false`.
pub(crate) fn within(
    inputs: &Inputs,
    (view, pixels): (&View, Rect),
    settings: &Settings,
    mut take: impl FnMut(Record) -> bool,
) -> Result<(), Error> {
    let settings = &Settings { declutter: false, ..settings.clone() };
    let (quilt, rect) = (Quilt::new(inputs, view, settings), pixels.moved(view.rect().min));
    let mut hits = Vec::new();
    for sheet in quilt.sheets.iter().filter(|it| it.sketch.is_none() && it.bounds.touches(&rect)) {
        let Some(hiding) = quilt.hiding(sheet, rect)? else { continue };
        let loaded = quilt.load(sheet)?;
        let (layer, strata) = (loaded.layer(), [Stratum::Depths, Stratum::Shapes, Stratum::Points]);
        let window = layer.transform.window(rect);
        let shapes = layer.chart.index.search(&strata, &window, layer.scamin_scale).into_iter();
        let shapes = shapes.filter_map(|id| Some((id, None, witness(&layer, id, rect)?)));
        let soundings = layer.chart.spots(window, layer.scamin_scale, None);
        let soundings =
            soundings.map(|it| (it.feature, Some(it.index), layer.transform.vertex(it.at)));
        for (id, sounding, at) in shapes.chain(soundings.filter(|it| rect.holds(it.2))) {
            interrupt::check()?;
            let Some((_, drawing)) =
                layer.drawings(id)?.next().filter(|_| !quilt.is_hidden(at, &hiding))
            else {
                continue;
            };
            let dimensions = match layer.chart.cell.feature(id).geometry {
                Geometry::Area(_) => 2,
                Geometry::Line(_) => 1,
                _ => 0,
            };
            let order = (dimensions, plane::distance(at, rect.centre()).into());
            hits.push(Hit {
                order,
                sheet: sheet.rank,
                id,
                sounding,
                theme: theme(drawing.display.group),
            });
            crate::scene::check_bytes(size_of_val(&hits[..]))?;
        }
    }
    hits.sort_by_key(|it| it.order);
    for Hit { sheet, id, sounding, theme, .. } in hits {
        let loaded = quilt.load(&quilt.sheets[sheet])?;
        let record = record(
            inputs,
            (quilt.sheets[sheet].entry, loaded.layer().chart),
            id,
            sounding,
            settings,
        );
        if !take(Record { theme: Some(theme), ..record }) {
            break;
        }
    }
    Ok(())
}

/// A point that a feature has in a rectangle of the plane, if it has any.
fn witness(layer: &Layer, id: FeatureId, rect: Rect) -> Option<Point> {
    let (chart, middle) = (layer.chart, rect.centre());
    let geometry = &chart.cell.feature(id).geometry;
    if let Geometry::Point(..) = geometry {
        return Some(layer.transform.vertex(chart.outlines.feature(id).bounds.min))
            .filter(|it| rect.holds(*it));
    } else if chart.contains(id, layer.transform.local(middle)) {
        return Some(middle);
    }
    let window = layer.transform.window(rect);
    let edges =
        geometry.edge_uses().filter(|it| chart.outlines.edge(it.edge).bounds.beyond(&window) == 0);
    edges.flat_map(|it| chart.outlines.vertices(it.edge).0.array_windows()).find_map(
        |ends: &[_; 2]| {
            let [from, to] = ends.map(|it| layer.transform.vertex(it));
            rect.clip(from, to).map(|[first, last]| plane::between(from, to, first.midpoint(last)))
        },
    )
}

pub(crate) fn numbered(
    inputs: &Inputs,
    (cell, rcid): (&str, u32),
    settings: &Settings,
) -> Result<Option<Record>, Error> {
    let Some(entry) = inputs.charts().snapshot().entry(cell) else { return Ok(None) };
    let chart = inputs.charts().loader.chart(entry, entry.cell())?;
    let found = chart.features().find(|it| it.1.rcid == rcid);
    Ok(found.map(|(id, _)| record(inputs, (entry, &chart), id, None, settings)))
}

fn record(
    inputs: &Inputs,
    (entry, chart): (&Entry, &Chart),
    id: FeatureId,
    sounding: Option<u32>,
    settings: &Settings,
) -> Record {
    let (catalogue, cell) = (inputs.catalogue(), &chart.cell);
    let (feature, edition) = (cell.feature(id), Edition::of(&cell.header));
    let locale = &inputs.locale(settings);
    let describer = Describer { catalogue, cell, entry, options: &settings.options, locale };
    let fields = feature.attributes.iter().filter_map(|(code, value)| {
        use senc_model::Value::*;
        let definition = catalogue.attribute(code, edition);
        let is_coded =
            matches!(value, List(_)) || definition.is_some_and(|it| it.kind == ValueKind::Choice);
        Some(Field {
            acronym: catalogue.attribute_acronym(code, edition).into_owned(),
            name: definition.map(|it| locale.word(&it.name).to_owned()).unwrap_or_default(),
            value: match value {
                List(codes) => Vec::from_iter(codes.iter().map(u32::to_string)).join(","),
                Integer(number) => number.to_string(),
                Real(number) => number.to_string(),
                Text(text) => text.to_string(),
                _ => return None,
            },
            words: is_coded.then(|| describer.value(feature, code, value)),
        })
    });
    let sounding = sounding.and_then(|index| feature.geometry.soundings().get(index as usize));
    let depth = sounding.as_ref().map(|it| {
        let value = cell.header.grid.metres(it.depth).to_string();
        Field { acronym: "DEPTH".into(), name: say!(locale, "Depth"), value, words: None }
    });
    let lone = sounding.map(|it| Geometry::Soundings([it].into_iter().collect()));
    let name = catalogue
        .class(feature.class)
        .map(|it| locale.word(&it.name).to_owned())
        .unwrap_or_default();
    Record {
        cell: cell.header.name.clone(),
        scale: cell.header.scale,
        rcid: feature.rcid,
        foid: feature.foid,
        class: (feature.class.0, catalogue.class_acronym(feature.class).into_owned(), name),
        theme: None,
        fields: depth.into_iter().chain(fields).collect(),
        geometry: geojson::geometry(cell, lone.as_ref().unwrap_or(&feature.geometry)),
    }
}
