//! The photographs, texts and hours of a lock or a bridge, which hang on any of its pieces or on a
//! collection that holds them.

use senc_model::clearance::Clearance;
use senc_model::{Attribute, Feature, FeatureId, Geometry, attribute};
use senc_store::internal::StoredFile;
use senc_store::{Entry, Store};

use super::schedule::Schedule;
use super::{Content, Hours, find, read, recognise, zones};
use crate::Error;
use crate::chart::{Chart, StructureKind};

const TEXTS: [Attribute; 3] =
    [attribute::SCHEDULE_FILE, attribute::TEXT_FILE, attribute::NATIONAL_TEXT_FILE];
/// `cattab`.
const NO_SERVICE: u32 = 2;
/// `useshp`.
const LEISURE: u32 = 3;

/// What came with a cell about one lock or bridge. Files that are missing are left out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Papers {
    /// The names of files, as are `documents`.
    pub photographs: Vec<String>,
    pub documents: Vec<String>,
    pub hours: Option<Hours>,
}

impl Papers {
    /// Those of the structure that a feature is a piece of. The feature's own hours go first.
    pub fn of(store: &Store, entry: &Entry, chart: &Chart, id: FeatureId) -> Result<Self, Error> {
        let structure = chart.structure(id);
        let pieces = structure.map_or(std::slice::from_ref(&id), |it| &it.pieces);
        // A fixed bridge is not worked, and has nothing to do with the lock under it.
        let opens = |it: &FeatureId| Clearance::of(chart.cell.feature(*it)).opens;
        let is_fixed = structure.is_some_and(|it| it.kind == StructureKind::Bridge)
            && !pieces.iter().any(opens);
        let is_own = |whole: &FeatureId| {
            chart.cell.feature(*whole).geometry == Geometry::None
                && !(is_fixed && chart.chambers(chart.members(*whole)).next().is_some())
        };
        let wholes = |piece: &FeatureId| chart.parents(*piece).filter(is_own);
        let all: Vec<_> = pieces.iter().copied().chain(pieces.iter().flat_map(wholes)).collect();
        let siblings = chart.aggregations(id).filter(is_own).flat_map(|it| chart.members(it));
        let siblings = siblings.filter(|it| chart.structure(*it).is_some()).collect();
        let names = |attributes| {
            let files = files(entry, chart, &all, attributes);
            files.into_iter().map(|(file, _)| file.name.clone()).collect()
        };
        let (photographs, documents) = (names(&[attribute::PICTURE]), names(&TEXTS));
        let mut hours = None;
        for holders in [vec![id], wholes(&id).collect(), all, siblings] {
            hours = read_hours(store, entry, &files(entry, chart, &holders, &TEXTS))?;
            if hours.is_some() {
                break;
            }
        }
        if let Some(Hours { local_zone: zone @ None, .. }) = &mut hours {
            let code =
                |it: &FeatureId| chart.cell.feature(*it).attributes.text(attribute::LOCATION_CODE);
            let codes = pieces.iter().filter_map(code).filter(|it| it.len() == 20);
            *zone = codes.chain([entry.header.name.as_str()]).find_map(zones::zone_of_code);
        }
        Ok(Self { photographs, documents, hours })
    }
}

/// Each once, with the first feature that names it.
fn files<'a>(
    entry: &'a Entry,
    chart: &'a Chart,
    holders: &[FeatureId],
    attributes: &[Attribute],
) -> Vec<(&'a StoredFile, &'a Feature)> {
    let mut files: Vec<(&StoredFile, _)> = Vec::new();
    for holder in holders.iter().map(|it| chart.cell.feature(*it)) {
        for file in attributes.iter().filter_map(|it| find(entry, holder.attributes.text(*it)?)) {
            if files.iter().all(|(listed, _)| listed.name != file.name) {
                files.push((file, holder));
            }
        }
    }
    files
}

/// Hours for leisure craft alone count only where there are no others.
fn read_hours(
    store: &Store,
    entry: &Entry,
    files: &[(&StoredFile, &Feature)],
) -> Result<Option<Hours>, Error> {
    let (mut for_all, mut for_leisure, mut local_zone) = (Vec::new(), Vec::new(), None);
    for (file, holder) in files {
        let Content::Text(text) = recognise(&read(store, entry, file)?) else { continue };
        let Some(hours) = Schedule::read(&text).and_then(|it| it.hours()) else { continue };
        let is = |attribute, choice| holder.attributes.choice(attribute) == Some(choice);
        let list =
            if is(attribute::USE_OF_SHIP, LEISURE) { &mut for_leisure } else { &mut for_all };
        for mut timetable in hours.timetables {
            timetable.is_closure |= is(attribute::SCHEDULE_CATEGORY, NO_SERVICE);
            list.push(timetable);
        }
        local_zone = local_zone.or(hours.local_zone);
    }
    let timetables = if for_all.is_empty() { for_leisure } else { for_all };
    Ok((!timetables.is_empty()).then_some(Hours { timetables, local_zone }))
}
