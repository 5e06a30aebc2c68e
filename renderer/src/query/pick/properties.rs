//! All that a pick says of one feature: its words, its kin, its files and its boards.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use senc_charts::attachments;
use senc_charts::chart::{self, Chart};
use senc_model::{Catalogue, Feature, FeatureId, Geometry, Role, attribute, class, geojson};
use senc_preslib::internal::{Language, Panel, SymbolId};
use senc_store::Entry;
use serde_json::{Value, json};

use super::description::Describer;
use super::{Hit, PickOptions};
use crate::quilt::Sources;
use crate::quilt::layer::Layer;
use crate::{Error, Settings};

const PATH_SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-');

pub(super) fn of(
    sources: &Sources,
    layer: &Layer,
    hit: &Hit,
    settings: &Settings,
    options: &PickOptions,
) -> Result<Value, Error> {
    let (chart, entry) = (layer.chart, layer.sheet.entry);
    let (feature, header) = (chart.cell.feature(hit.id), &entry.header);
    let describer = Describer {
        catalogue: sources.catalogue(),
        cell: &chart.cell,
        entry,
        options: &settings.options,
    };
    let mut properties = geojson::properties(sources.catalogue(), &chart.cell, feature);
    let kin = kin(chart, hit.id);
    let related = kin.iter().map(|&(role, id)| {
        let relative = chart.cell.feature(id);
        let mut brief = json!({
            "role": role,
            "class": sources.catalogue().class_acronym(relative.class),
            "rcid": relative.rcid,
            "name": name(sources.catalogue(), chart, id, settings),
        });
        brief["description"] = describer.attributes(relative).into();
        brief
    });
    // A lock's schedule and a bridge's drawing hang on the collection that holds its pieces.
    let wholes = kin
        .iter()
        .map(|(_, id)| chart.cell.feature(*id))
        .filter(|it| it.geometry == Geometry::None);
    let files = files(sources, entry, [feature].into_iter().chain(wholes), settings, options)?;
    properties["cell"] = header.name.as_str().into();
    properties["edition"] = header.edition.into();
    properties["update"] = header.update.into();
    properties["issued"] = json!(header.issued);
    properties["name"] = name(sources.catalogue(), chart, hit.id, settings).into();
    properties["class_name"] = class_name(sources.catalogue(), feature).into();
    properties["description"] = describer.all(feature, hit.sounding).into();
    properties["files"] = files.into();
    properties["related"] = related.collect();
    if feature.class == class::NOTICE_MARK {
        properties["boards"] =
            board(sources, &describer, feature, settings, options).into_iter().collect();
    }
    Ok(properties)
}

fn class_name(catalogue: &Catalogue, feature: &Feature) -> String {
    catalogue
        .class(feature.class)
        .map_or_else(|| format!("Class {}", feature.class.0), |it| it.name.to_owned())
}

/// Its own, or that of the bridge or lock that it belongs to, or else its class's.
fn name(catalogue: &Catalogue, chart: &Chart, id: FeatureId, settings: &Settings) -> String {
    let feature = chart.cell.feature(id);
    let national = feature.attributes.text(attribute::NATIONAL_NAME);
    let national = national.filter(|_| settings.options.language == Language::National);
    let of_whole = || senc_model::WaterwayPart::of(feature).and_then(|_| chart.structure_name(id));
    national
        .or(chart::name(feature))
        .or_else(of_whole)
        .map_or_else(|| class_name(catalogue, feature), str::to_owned)
}

/// The features that it points to and that point to it, each with what it is to this one.
fn kin(chart: &Chart, id: FeatureId) -> Vec<(&'static str, FeatureId)> {
    let own = chart.cell.feature(id).relations.iter().map(|relation| match relation.role {
        Role::Master => ("master", relation.target),
        Role::Slave => ("slave", relation.target),
        _ => ("peer", relation.target),
    });
    let others = chart.parents(id).map(|parent_id| {
        let parent = chart.cell.feature(parent_id);
        let role = parent.relations.iter().find(|it| it.target == id).map(|it| it.role);
        let role = match (role, parent.class) {
            (Some(Role::Slave), _) if parent.geometry != Geometry::None => "master",
            (Some(Role::Master), _) => "slave",
            (_, class::ASSOCIATION) => "association",
            (_, class::TIME_SCHEDULE) => "schedule",
            _ if parent.geometry == Geometry::None => "aggregation",
            _ => "peer",
        };
        (role, parent_id)
    });
    let mut kin: Vec<_> = own.chain(others).collect();
    kin.sort_by_key(|(_, id)| *id);
    kin.dedup_by_key(|(_, id)| *id);
    kin
}

/// Only the files that came with the cell.
fn files<'a>(
    sources: &Sources,
    entry: &Entry,
    features: impl Iterator<Item = &'a Feature>,
    settings: &Settings,
    options: &PickOptions,
) -> Result<Vec<Value>, Error> {
    let named = features
        .flat_map(|it| attribute::FILES.iter().filter_map(|code| it.attributes.text(*code)));
    let mut files: Vec<Value> = Vec::new();
    for file in named.filter_map(|name| attachments::find(entry, name)) {
        if files.iter().any(|listed| listed["name"] == file.name) {
            continue;
        }
        let [cell, name] =
            [&entry.header.name, &file.name].map(|it| utf8_percent_encode(it, PATH_SEGMENT));
        let path = format!("/v/{}/files/{cell}/{name}", sources.charts().snapshot().version());
        let summary = sources.resources.attachments.summary(entry, file)?;
        let mut listed = json!({ "name": file.name, "url": (options.link)(&path), "media_type": summary.media_type });
        if let Some(last_day) = summary.valid_until {
            listed["valid_until"] = json!(last_day);
            listed["expired"] = (last_day < settings.date).into();
        }
        files.push(listed);
    }
    Ok(files)
}

/// A notice mark's entry in the information window.
fn board(
    sources: &Sources,
    describer: &Describer,
    mark: &Feature,
    settings: &Settings,
    options: &PickOptions,
) -> Option<Value> {
    let library = sources.library();
    let notice = library.notice(describer.cell, mark, settings.options.language)?;
    let image = |symbol: SymbolId| {
        let name = utf8_percent_encode(&library.symbols()[symbol].name, PATH_SEGMENT);
        (options.link)(&format!("/symbols/{}/{name}.svg", settings.palette.name()))
    };
    let words =
        |attribute| mark.attributes.known(attribute).map(|it| describer.value(mark, attribute, it));
    let panels = notice.panels.iter().map(|&(panel, symbol)| {
        let place = match panel {
            Panel::Top => "top",
            Panel::Right => "right",
            Panel::Left => "left",
            _ => "bottom",
        };
        json!({ "place": place, "image": image(symbol) })
    });
    let meaning =
        words(attribute::NOTICE_MARK_CATEGORY).or_else(|| words(attribute::NOTICE_MARK_FUNCTION));
    Some(json!({
        "image": image(notice.board),
        "meaning": meaning.unwrap_or_else(|| "unknown".into()),
        "direction": words(attribute::DIRECTION_OF_IMPACT),
        "value": notice.value,
        "note": notice.note,
        "panels": panels.collect::<Vec<_>>(),
    }))
}
