//! Comparing the features of one cell.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use senc_model::catalogue::Edition;
use senc_model::dates::in_force;
use senc_model::{Cell, Feature, Geometry, attribute, scale_at_zoom};
use senc_preslib::internal::Drawing;
use senc_renderer::internal::{AtlasInternals, Portrayal, SettingsInternals, focus};
use senc_store::internal::{EntryInternals, StoreInternals};

use super::{Change, Diff, Found, Heading, NEW, OLD};
use crate::{Error, instructions};

/// A feature on the old side and on the new, where it is there.
type Pair<'a> = [Option<(&'a Cell, &'a Feature)>; 2];

impl Diff {
    pub(super) fn compare_cell(&self, name: &str) -> Result<Found, Error> {
        let objects =
            self.sides.each_ref().map(|side| side.atlas.snapshot().entry(name).map(|it| it.cell()));
        let load = |side: usize| {
            let store = self.sides[side].atlas.renderer().store();
            let mut cell =
                objects[side].map(|object| store.cell(object)).transpose()?.unwrap_or_default();
            cell.apply_catalogue(self.sides[side].library().catalogue());
            Ok::<_, Error>(cell)
        };
        let [old, new] = [OLD, NEW]
            .map(|side| self.sides[side].atlas.portrayal(name, &self.sides[side].settings));
        let portrayals = [old?, new?];
        let is_alike =
            matches!(&portrayals, [Some(old), Some(new)] if old.has_surroundings_of(new));
        let [old, new] = self.sides.each_ref().map(|side| side.library().fingerprint());
        let mut comparison =
            Comparison { diff: self, portrayals, same_depths: false, found: Found::new() };
        if objects[OLD] != objects[NEW] {
            let cells = [load(OLD)?, load(NEW)?];
            for (pair, is_moved) in pair_features(&cells) {
                comparison.add(pair, is_moved)?;
            }
            comparison.found.extend(rescaled(&cells));
        } else if old != new || !self.settings.is_empty() || !is_alike {
            let cell = load(NEW)?;
            comparison.same_depths = self.styles[0][OLD].options() == self.styles[0][NEW].options();
            // Each side types the values of an overlay by its own catalogue.
            let old =
                (cell.header.product == senc_model::Product::Mio).then(|| load(OLD)).transpose()?;
            let old = old.as_ref().unwrap_or(&cell);
            for (before, after) in old.features.iter().zip(&cell.features) {
                comparison.add([Some((old, before)), Some((&cell, after))], false)?;
            }
        }
        Ok(comparison.found)
    }
}

/// That of one cell.
struct Comparison<'a> {
    diff: &'a Diff,
    portrayals: [Option<Portrayal<'a>>; 2],
    /// The digits of soundings cannot differ, and are not spelt out.
    same_depths: bool,
    found: Found,
}

impl Comparison<'_> {
    fn add(&mut self, pair: Pair, is_moved: bool) -> Result<(), Error> {
        let Some(side) = [NEW, OLD].into_iter().find(|side| pair[*side].is_some()) else {
            return Ok(());
        };
        let Some((cell, feature)) = pair[side] else { return Ok(()) };
        let (library, earlier) = (self.diff.sides[side].library(), self.found.len());
        for (style, settings) in self.diff.styles.iter().enumerate() {
            let drawings =
                [self.drawings(OLD, style, pair[OLD])?, self.drawings(NEW, style, pair[NEW])?];
            let looks = [OLD, NEW].map(|side| {
                let (library, options) =
                    (self.diff.sides[side].library(), settings[side].options());
                match pair[side] {
                    _ if self.same_depths => {
                        drawings[side].iter().map(|it| library.describe(it)).collect()
                    }
                    Some(it) => {
                        look(it, instructions::describe(library, it, options, &drawings[side]))
                    }
                    None => Vec::new(),
                }
            });
            let options = settings[side].options();
            let kind = match pair {
                _ if looks.iter().all(Vec::is_empty) => continue,
                [None, _] => Some("added"),
                [_, None] => Some("removed"),
                _ if looks[OLD] != looks[NEW] => Some("instructions"),
                _ => is_moved.then_some("moved"),
            };
            let mut causes = Vec::from_iter(kind.map(|kind| {
                let row = library.trace(cell, feature, options).1.row;
                (
                    kind,
                    row.map(|row| format!("{}:{}: {}", row.file, row.line, row.heading()))
                        .unwrap_or_default(),
                    None,
                )
            }));
            if side == NEW && !self.diff.restyled.is_empty() {
                let pieces = library.pieces(cell, feature, options, &drawings[NEW]);
                causes.extend(self.diff.restyled.used_by(library, &drawings[NEW], pieces));
            }
            for (kind, rule, palette) in causes {
                let heading = Heading {
                    kind,
                    rule,
                    class: library.catalogue().class_acronym(feature.class).into(),
                };
                // Lines have one table, and artwork serves both styles.
                if self.found[earlier..].iter().all(|(known, _)| *known != heading) {
                    let spots = pair.into_iter().rev().flatten().flat_map(spots).collect();
                    let (cell, looks) = (cell.header.name.clone(), looks.clone());
                    self.found.push((
                        heading,
                        Change { cell, rcid: feature.rcid, looks, spots, style, palette },
                    ));
                }
            }
        }
        Ok(())
    }

    /// What the settings show of a feature, at any scale, and on any day unless the days differ.
    fn drawings(
        &self,
        side: usize,
        style: usize,
        it: Option<(&Cell, &Feature)>,
    ) -> Result<Vec<Drawing>, Error> {
        let (settings, catalogue) =
            (&self.diff.styles[style][side], self.diff.sides[side].library().catalogue());
        let is_there =
            |feature| !self.diff.settings.contains(&"date") || in_force(feature, settings.date());
        let (Some(it), Some(portrayal)) = (it.filter(|it| is_there(it.1)), &self.portrayals[side])
        else {
            return Ok(Vec::new());
        };
        let mut drawings = portrayal.of(it, settings.options())?;
        drawings.retain(|drawing| settings.shows(catalogue, it.1.class, drawing));
        Ok(drawings)
    }
}

/// A feature's instructions, and the attributes that say when they show.
fn look((cell, feature): (&Cell, &Feature), mut lines: Vec<String>) -> Vec<String> {
    use attribute::{DATE_END, DATE_START, MINIMUM_SCALE, SEASON_END, SEASON_START};

    for limit in [MINIMUM_SCALE, DATE_START, DATE_END, SEASON_START, SEASON_END] {
        let (attributes, acronym) = (&feature.attributes, limit.acronym(Edition::of(&cell.header)));
        let value = attributes
            .text(limit)
            .map(str::to_owned)
            .or(attributes.number(limit).map(|it| it.to_string()));
        lines.extend(value.filter(|_| !lines.is_empty()).map(|value| format!("{acronym}={value}")));
    }
    lines
}

/// Pairs features of one class and shape, then those of one identifier, which have moved.
fn pair_features([old, new]: &[Cell; 2]) -> Vec<(Pair<'_>, bool)> {
    let mut left =
        [old, new].map(|cell| Vec::from_iter(cell.features.iter().map(|it| (it, shape(cell, it)))));
    let mut pairs = Vec::new();
    for (by_identity, by_shape) in [(true, true), (false, true), (true, false)] {
        let key = |(feature, shape): &(&Feature, u64)| {
            (feature.class, by_identity.then_some(feature.foid), by_shape.then_some(*shape))
        };
        let mut waiting = HashMap::<_, Vec<_>>::new();
        left[OLD].drain(..).rev().for_each(|it| waiting.entry(key(&it)).or_default().push(it));
        left[NEW].retain(|it| {
            let partner = waiting.get_mut(&key(it)).and_then(Vec::pop);
            pairs
                .extend(partner.map(|(was, _)| ([Some((old, was)), Some((new, it.0))], !by_shape)));
            partner.is_none()
        });
        left[OLD].extend(waiting.into_values().flatten());
        left[OLD].sort_by_key(|(feature, _)| feature.rcid);
    }
    pairs.extend(left[OLD].iter().map(|(feature, _)| ([Some((old, *feature)), None], false)));
    pairs.extend(left[NEW].iter().map(|(feature, _)| ([None, Some((new, *feature))], false)));
    pairs
}

fn shape(cell: &Cell, feature: &Feature) -> u64 {
    let (geometry, mut hasher) = (&feature.geometry, DefaultHasher::new());
    let node = if let Geometry::Point(position, _) = geometry { Some(*position) } else { None };
    let soundings = geometry.soundings().iter().map(|sounding| sounding.position);
    for position in geometry.chains().flat_map(|it| cell.positions(it)).chain(soundings).chain(node)
    {
        cell.header.grid.degrees(position).map(f64::to_bits).hash(&mut hasher);
    }
    let masked = geometry.edge_uses().filter(|step| step.masked);
    masked.for_each(|step| cell.positions(&[*step]).hash(&mut hasher));
    hasher.finish()
}

/// A feature's anchor and a point of its outline, at a zoom that its SCAMIN allows.
fn spots((cell, feature): (&Cell, &Feature)) -> Vec<([f64; 2], f64)> {
    let Some((anchor, zoom)) = focus(cell, feature) else { return Vec::new() };
    let scamin = feature.attributes.number(attribute::MINIMUM_SCALE).filter(|scale| *scale > 0.0);
    let shows = |zoom: &f64| scamin.is_none_or(|scamin| scale_at_zoom(*zoom, anchor[1]) <= scamin);
    let zoom = (0..4).map(|closer| zoom + f64::from(closer)).find(shows).unwrap_or(zoom);
    let edge = feature.geometry.edge_uses().find(|step| !step.masked);
    let vertex = edge.and_then(|step| cell.edges.vertices(step.edge).next());
    let outline = vertex.map(|vertex| cell.header.grid.degrees(vertex.position));
    [anchor].into_iter().chain(outline).map(|centre| (centre, zoom)).collect()
}

/// A cell's usage and scale decide which cell lies on top, whatever its features are.
fn rescaled([old, new]: &[Cell; 2]) -> Option<(Heading, Change)> {
    let looks =
        [old, new].map(|it| vec![format!("usage {}, 1:{}", it.header.usage, it.header.scale)]);
    let feature = new.features.iter().find(|it| it.anchor.is_some());
    let feature = feature.filter(|_| !old.features.is_empty() && looks[OLD] != looks[NEW])?;
    let heading = Heading { kind: "cell", rule: "usage or scale".into(), class: "DSID".into() };
    let (cell, spots) = (new.header.name.clone(), spots((new, feature)));
    Some((heading, Change { cell, rcid: 0, looks, spots, style: 0, palette: None }))
}
