//! Water that runs through a lock, drawn on each side at the level of that side.

use senc_model::FeatureId;
use senc_model::plane::{self, Point};
use senc_preslib::internal::Drawing;

use super::{Clip, Scene};
use crate::Error;
use crate::quilt::Quilt;
use crate::quilt::layer::Layer;

/// A feature as it is on one side of a lock.
pub(super) struct Side {
    pub(super) feature: FeatureId,
    pub(super) clip: usize,
    pub(super) drawings: Vec<Drawing>,
}

/// The sides of those features that live levels part, in the same order. Each has a new clip, which is
/// the sheet's own cut by the locks.
pub(super) fn sides(
    scene: &mut Scene,
    layer: &Layer,
    features: &[FeatureId],
    clip: Option<usize>,
    quilt: &Quilt,
) -> Result<Vec<Side>, Error> {
    let (settings, view, mut sides) = (quilt.settings, quilt.view, Vec::new());
    // Under a survey, depths get a clip of another kind.
    let is_clipped = layer.portrayer.context.is_surveyed() || layer.chart.cell.header.is_overlay();
    if !settings.options.levels.is_live() || is_clipped {
        return Ok(sides);
    }
    for &id in features.iter().filter(|it| layer.chart.limits[it.index()].class.is_water()) {
        let feature = layer.chart.cell.feature(id);
        for pound in layer.portrayer.gauged(feature).iter().flat_map(|it| it.pounds.iter()) {
            // From the whole sheet, so that the line at the lock is the same in every tile.
            let bounds = layer.sheet.bounds.grown(scene.style.stroke_reach());
            let ring = pound.fences.iter().fold(bounds.corners().to_vec(), |ring, [on, into]| {
                let [on, ahead] = [0.0, 100.0].map(|steps| {
                    view.to_plane(plane::add(
                        *on,
                        plane::add([layer.sheet.shift, 0.0], plane::times(*into, steps)),
                    ))
                });
                cut(&ring, on, plane::sub(ahead, on))
            });
            let inside = scene.paths.add(ring.iter().chain(ring.first()).copied());
            let outside = clip.map(|it| scene.clips[it].outside.clone()).unwrap_or_default();
            scene.clips.push(Clip { bounds, inside: Some(vec![inside]), outside });
            let mut drawings =
                layer.portrayer.portray_from(Some(pound.inside), feature, &settings.options)?;
            drawings.retain(|it| layer.shows(id, it));
            sides.push(Side { feature: id, clip: scene.clips.len() - 1, drawings });
        }
    }
    Ok(sides)
}

/// The part of a convex ring on one side of a line.
fn cut(ring: &[Point], on: Point, into: Point) -> Vec<Point> {
    let depth = |[x, y]: Point| (x - on[0]) * into[0] + (y - on[1]) * into[1];
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let kept = edges.flat_map(|(&from, &to)| {
        let [start, end] = [from, to].map(depth);
        let crossing = (start * end < 0.0).then(|| plane::between(from, to, start / (start - end)));
        (start >= 0.0).then_some(from).into_iter().chain(crossing)
    });
    kept.collect()
}
