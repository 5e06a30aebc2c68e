//! `/changes?from=&to=`: the cells, the features and the tiles that differ between two versions.

use std::collections::BTreeSet;

use axum::response::Response;
use senc_model::difference::{Difference, differences};
use senc_model::{Cell, geojson};
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::{AtlasInternals, TileRange};
use senc_renderer::{Atlas, Invalid, MAX_ZOOM, Settings};
use senc_store::Entry;
use senc_store::internal::{EntryInternals, StoreInternals};
use serde_json::{Value, json};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::tileset::limits;

const DEFAULT_FEATURES: u64 = 1000;
const MOST_FEATURES: u64 = 10_000;
/// No further feature is listed once those before it have this many positions.
const MOST_POSITIONS: usize = 100_000;
const VERSION: &str = "a number that /versions lists";

pub(super) async fn changes(request: ChartRequest) -> Result<Response, Problem> {
    let number = |name: &str, most: u64, accepts: &str| {
        let read = |text: &str| text.parse().ok().filter(|number| *number <= most);
        let text = request.parameters.get(name);
        text.map(|text| read(text).ok_or_else(|| Invalid::new(name, text, accepts))).transpose()
    };
    let to = number("to", u64::MAX, VERSION)?.unwrap_or(request.atlas.snapshot().version());
    let from = number("from", u64::MAX, VERSION)?.unwrap_or(to.saturating_sub(1));
    let zooms = format!("a zoom up to {MAX_ZOOM}");
    let max_zoom = number("maxzoom", MAX_ZOOM.into(), &zooms)?.map_or(MAX_ZOOM, |zoom| zoom as u8);
    let limit = number("limit", MOST_FEATURES, &format!("a number up to {MOST_FEATURES}"))?;
    let open = async |version| match version {
        0 => Ok(request.atlas.renderer().atlas(Default::default()).into()),
        _ => request.app.versions.get(version).await,
    };
    let (old, new, settings) = (open(from).await?, open(to).await?, request.settings()?);
    let compare = move || {
        let mut found =
            Found { room: limit.unwrap_or(DEFAULT_FEATURES) as usize, ..Found::default() };
        found.compare(&old, &new, &settings)?;
        let tiles = new.changed_tiles(&old, &settings, max_zoom)?;
        let mut answer = json!({
            "type": "FeatureCollection",
            "from": from,
            "to": to,
            "cells": found.cells,
        });
        // The macro would copy them.
        answer["tiles"] = tiles.iter().map(range).collect();
        answer["truncated"] = found.truncated.into();
        answer["features"] = found.features.into();
        Ok(Answer::json(&answer))
    };
    Ok(request.respond(request.app.pool.large.run(compare).await?))
}

fn range(TileRange { z, x, y, .. }: &TileRange) -> Value {
    json!({ "z": z, "x": [x.start(), x.end()], "y": [y.start(), y.end()] })
}

#[derive(Default)]
struct Found {
    cells: Vec<Value>,
    features: Vec<Value>,
    /// How many features may be listed.
    room: usize,
    positions: usize,
    truncated: bool,
}

impl Found {
    fn compare(&mut self, old: &Atlas, new: &Atlas, settings: &Settings) -> Result<(), Problem> {
        let atlas = new;
        let (store, snapshots) = (new.renderer().store(), [old.snapshot(), new.snapshot()]);
        let catalogue = new.renderer().library().rules().catalogue();
        let load = |entry: &Entry| {
            let mut cell = store.cell(entry.cell())?;
            cell.apply_catalogue(catalogue);
            Ok::<_, Problem>(cell)
        };
        let entries = snapshots.iter().flat_map(|snapshot| snapshot.entries());
        for name in BTreeSet::from_iter(entries.map(|entry| &entry.header.name)) {
            let [old, new] = snapshots.map(|snapshot| snapshot.entry(name).map(|entry| &**entry));
            let count = |entry: Option<&Entry>| entry.map_or(0, |entry| entry.features as usize);
            // A cell that comes or goes is told by its count alone.
            let [inserted, modified, deleted] = match old.zip(new) {
                Some((old, new)) if old.cell() == new.cell() => continue,
                Some((old, new)) => {
                    self.list((atlas, settings), (old, &load(old)?), (new, &load(new)?))
                }
                None => [count(new), 0, count(old)],
            };
            self.cells.push(json!({
                "name": name,
                "bbox": new.or(old).map(|it| limits(&it.bounds)),
                "from": old.map(Entry::revision),
                "to": new.map(Entry::revision),
                "inserted": inserted,
                "modified": modified,
                "deleted": deleted,
            }));
        }
        Ok(())
    }

    /// Lists the features that there is room for, and counts all by kind.
    fn list(
        &mut self,
        (atlas, settings): (&Atlas, &Settings),
        (old_entry, old): (&Entry, &Cell),
        (new_entry, new): (&Entry, &Cell),
    ) -> [usize; 3] {
        let (catalogue, mut counts) = (atlas.renderer().library().rules().catalogue(), [0; 3]);
        // The sectors and the topmark of one S-100 feature are one change.
        let mut listed = BTreeSet::new();
        for difference in differences(old, new) {
            let (kind, change, (entry, cell), id, was) = match difference {
                Difference::Inserted(id) => (0, "inserted", (new_entry, new), id, None),
                Difference::Modified(was, id) => (1, "modified", (new_entry, new), id, Some(was)),
                Difference::Deleted(id) => (2, "deleted", (old_entry, old), id, None),
            };
            if cell.original(cell.feature(id)).is_some_and(|it| !listed.insert(it.record.rcid)) {
                continue;
            }
            counts[kind] += 1;
            if self.features.len() == self.room || self.positions >= MOST_POSITIONS {
                self.truncated = true;
                continue;
            }
            let geometry = &cell.feature(id).geometry;
            let vertices = geometry.edge_uses().map(|step| cell.edges.vertices(step.edge).len());
            self.positions += geometry.soundings().len() + vertices.sum::<usize>();
            let mut feature = geojson::feature(catalogue, cell, cell.feature(id));
            feature["properties"]["cell"] = cell.header.name.as_str().into();
            feature["properties"]["change"] = change.into();
            let (now, then) =
                ((entry, cell, cell.feature(id)), was.map(|it| (old_entry, old, old.feature(it))));
            atlas.describe_change(&mut feature["properties"], (now, then), settings);
            if let Some(was) = was {
                let mut before = geojson::feature(catalogue, old, old.feature(was));
                let attributes = before["properties"]["attributes"].take();
                let geometry =
                    Some(before["geometry"].take()).filter(|it| *it != feature["geometry"]);
                feature["properties"]["before"] =
                    json!({ "attributes": attributes, "geometry": geometry });
            }
            self.features.push(feature);
        }
        counts
    }
}
