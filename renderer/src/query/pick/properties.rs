//! All that a pick says of one feature: its words, its kin, its files and its boards.

use percent_encoding::utf8_percent_encode;
use senc_charts::attachments;
use senc_charts::chart::{self, Chart};
use senc_model::plane::Point;
use senc_model::s100::Original;
use senc_model::{Cell, Feature, FeatureId, Geometry, Role, attribute, class, geojson};
use senc_preslib::internal::{Language, SymbolId};
use senc_store::Entry;

use super::description::Describer;
use super::picked::{AttachedFile, Board, Kinship, PickedFeature, Relative};
use super::{Hit, PickOptions, outline};
use crate::locale::say;
use crate::query::files::{PATH_SEGMENT, file_path};
use crate::query::{FeatureRef, pictograms};
use crate::quilt::Inputs;
use crate::quilt::layer::Layer;
use crate::{Error, Settings};

pub(super) fn of(
    inputs: &Inputs,
    layer: &Layer,
    hit: &Hit,
    spot: Point,
    settings: &Settings,
    options: &PickOptions,
) -> Result<PickedFeature, Error> {
    let (chart, entry) = (layer.chart, layer.sheet.entry);
    let (feature, header) = (chart.cell.feature(hit.id), &entry.header);
    let catalogue = inputs.catalogue();
    let locale = &inputs.locale(settings);
    let describer =
        Describer { catalogue, cell: &chart.cell, entry, options: &settings.options, locale };
    let reference = |it: &Feature| FeatureRef::new(catalogue, &header.name, it.rcid, it.class);
    let kin = kin(chart, hit.id);
    let related = kin.iter().map(|&(role, id)| Relative {
        role,
        feature: reference(chart.cell.feature(id)),
        name: name(&describer, chart, id),
        description: describer.attributes(chart.cell.feature(id)),
    });
    // A lock's schedule and a bridge's drawing hang on the collection that holds its pieces.
    let wholes = kin
        .iter()
        .map(|(_, id)| chart.cell.feature(*id))
        .filter(|it| it.geometry == Geometry::None);
    let named = [feature].into_iter().chain(wholes).flat_map(|it| file_names(&chart.cell, it));
    let files = files(inputs, entry, named, settings, options)?;
    let clipped =
        !options.whole_geometry && hit.sounding.is_none() && outline::is_large(layer, hit.id);
    let geometry = match hit.sounding {
        Some(index) => {
            let nearest = feature.geometry.soundings().get(index as usize);
            geojson::geometry(&chart.cell, &Geometry::Soundings(nearest.into_iter().collect()))
        }
        None if clipped => outline::around(layer, hit.id, spot),
        None => geojson::geometry(&chart.cell, &feature.geometry),
    };
    Ok(PickedFeature {
        feature: reference(feature),
        name: name(&describer, chart, hit.id),
        title: describer.title(feature, own_name(&describer, chart, hit.id)),
        summary: describer.summary(feature, hit.sounding),
        class_name: describer.class_name(feature),
        description: describer.all(feature, hit.sounding),
        files,
        geometry,
        clipped,
        record: geojson::properties(catalogue, &chart.cell, feature),
        edition: header.edition,
        update: header.update,
        issued: header.issued,
        related: related.collect(),
        boards: (feature.class == class::NOTICE_MARK)
            .then(|| Vec::from_iter(board(inputs, &describer, feature, settings, options))),
    })
}

/// Its own, or that of the bridge or lock that it belongs to.
fn own_name<'a>(describer: &Describer, chart: &'a Chart, id: FeatureId) -> Option<&'a str> {
    let feature = chart.cell.feature(id);
    let national = feature.attributes.text(attribute::NATIONAL_NAME);
    let national = national.filter(|_| describer.options.language == Language::National);
    let of_whole = || senc_model::WaterwayPart::of(feature).and_then(|_| chart.structure_name(id));
    national.or(chart::name(feature)).or_else(of_whole)
}

fn name(describer: &Describer, chart: &Chart, id: FeatureId) -> String {
    let of_class = || describer.class_name(chart.cell.feature(id));
    own_name(describer, chart, id).map_or_else(of_class, str::to_owned)
}

/// The features that it points to and that point to it, each with what it is to this one.
fn kin(chart: &Chart, id: FeatureId) -> Vec<(Kinship, FeatureId)> {
    let own = chart.cell.feature(id).relations.iter().map(|relation| match relation.role {
        Role::Master => (Kinship::Master, relation.target),
        Role::Slave => (Kinship::Slave, relation.target),
        _ => (Kinship::Peer, relation.target),
    });
    let others = chart.parents(id).map(|parent_id| {
        let parent = chart.cell.feature(parent_id);
        let role = parent.relations.iter().find(|it| it.target == id).map(|it| it.role);
        let role = match (role, parent.class) {
            (Some(Role::Slave), _) if parent.geometry != Geometry::None => Kinship::Master,
            (Some(Role::Master), _) => Kinship::Slave,
            (_, class::ASSOCIATION) => Kinship::Association,
            (_, class::TIME_SCHEDULE) => Kinship::Schedule,
            _ if parent.geometry == Geometry::None => Kinship::Aggregation,
            _ => Kinship::Peer,
        };
        (role, parent_id)
    });
    let mut kin: Vec<_> = own.chain(others).collect();
    kin.retain(|(_, id)| !chart.cell.is_further_part(chart.cell.feature(*id)));
    kin.sort_by_key(|(_, id)| *id);
    kin.dedup_by_key(|(_, id)| *id);
    kin
}

fn file_names<'a>(cell: &'a Cell, feature: &'a Feature) -> Vec<&'a str> {
    let Some(Original { dictionary, records, record }) = cell.original(feature) else {
        return attribute::FILES.iter().filter_map(|code| feature.attributes.text(*code)).collect();
    };
    let all = [record].into_iter().chain(records.information_of(record));
    all.flat_map(|it| records.files(dictionary, it)).collect()
}

/// Only the files that came with the cell.
fn files<'a>(
    inputs: &Inputs,
    entry: &Entry,
    named: impl Iterator<Item = &'a str>,
    settings: &Settings,
    options: &PickOptions,
) -> Result<Vec<AttachedFile>, Error> {
    let mut files: Vec<AttachedFile> = Vec::new();
    for file in named.filter_map(|name| attachments::find(entry, name)) {
        if files.iter().any(|listed| listed.name == file.name) {
            continue;
        }
        let path = file_path(inputs.charts(), &entry.header.name, &file.name);
        let summary = inputs.resources.attachments.summary(entry, file)?;
        files.push(AttachedFile {
            name: file.name.clone(),
            url: (options.link)(&path),
            media_type: summary.media_type,
            valid_until: summary.valid_until,
            expired: summary.valid_until.is_some_and(|last_day| last_day < settings.date),
        });
    }
    Ok(files)
}

/// A notice mark's entry in the information window.
fn board(
    inputs: &Inputs,
    describer: &Describer,
    mark: &Feature,
    settings: &Settings,
    options: &PickOptions,
) -> Option<Board> {
    let library = inputs.library();
    let notice = library.notice(describer.cell, mark, settings.options.language)?;
    let image = |symbol: SymbolId| {
        let name = utf8_percent_encode(&library.symbols()[symbol].name, PATH_SEGMENT);
        (options.link)(&format!("/symbols/{}/{name}.svg", settings.palette.name()))
    };
    let words =
        |attribute| mark.attributes.known(attribute).map(|it| describer.value(mark, attribute, it));
    let meaning =
        words(attribute::NOTICE_MARK_CATEGORY).or_else(|| words(attribute::NOTICE_MARK_FUNCTION));
    Some(Board {
        image: image(notice.board),
        picture: pictograms::board(library, settings.palette.into(), &notice),
        meaning: meaning.unwrap_or_else(|| say!(describer.locale, "unknown")),
        direction: words(attribute::DIRECTION_OF_IMPACT),
        value: notice.value,
        note: notice.note,
        panels: notice.panels.iter().map(|&(panel, symbol)| (panel, image(symbol))).collect(),
    })
}
