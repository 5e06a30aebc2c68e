//! Whose symbol, board or label is drawn at a spot. It can stand well away from its feature.

use std::cmp::Reverse;

use senc_model::plane::{self, Point, Rect};
use senc_model::{Feature, FeatureId, Geometry, attribute, class};

use crate::Error;
use crate::quilt::Quilt;
use crate::scene::{Item, Scene, Shape};

/// `fnctnm`.
const PROHIBITION: u32 = 1;
/// `catnmk`: the signs that mark a bridge's openings. They are so many that they hide it.
const SIGNS_OF_OPENINGS: [u32; 6] = [12, 13, 44, 45, 46, 47];
/// Within this many pixels of its middle, such a sign was meant and not its bridge.
const BULLSEYE: f64 = 2.5;

pub(super) struct Aim {
    pub(super) sheet: usize,
    pub(super) id: FeatureId,
    /// A bridge or a lock under the spot goes before it.
    pub(super) yields: bool,
}

/// What kind of ink lies at the spot. Where several do, the greatest was meant.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Ink {
    Label,
    /// The symbol of an area or a line, which is large and mostly empty.
    OfShape,
    /// What a buoy or a beacon carries.
    Equipment,
    Symbol,
}

pub(super) fn drawn_at(quilt: &Quilt, spot: Point) -> Result<Option<Aim>, Error> {
    let scene = match Scene::of_anchored(quilt, Rect::at(spot).grown(1.0)) {
        // Nothing is drawn of such a view, and its features can still be picked.
        Err(Error::TooDense) => return Ok(None),
        scene => scene?,
    };
    let mut found = Vec::new();
    for item in scene.items.iter().filter(|it| quilt.sheets[it.source.sheet].sketch.is_none()) {
        let Some((rcid, off_centre)) = item.source.rcid.zip(off_centre(quilt, item, spot)) else {
            continue;
        };
        let loaded = quilt.load(&quilt.sheets[item.source.sheet])?;
        let layer = loaded.layer();
        found.extend(layer.chart.features().find(|it| it.1.rcid == rcid.get()).map(
            |(id, feature)| {
                // One symbol stands for a stack of notice marks, and shows the strictest.
                let prohibits =
                    feature.attributes.choice(attribute::NOTICE_MARK_FUNCTION) == Some(PROHIBITION);
                let nearness = Reverse(plane::round(off_centre));
                let merit = (ink(item, feature), nearness, prohibits, item.priority, Reverse(id));
                let is_sign =
                    feature.attributes.has_any(attribute::NOTICE_MARK_CATEGORY, &SIGNS_OF_OPENINGS);
                let yields =
                    merit.0 <= Ink::OfShape || is_sign && off_centre > BULLSEYE * quilt.view.ratio;
                (merit, Aim { sheet: item.source.sheet, id, yields })
            },
        ));
    }
    Ok(found.into_iter().max_by(|a, b| a.0.cmp(&b.0)).map(|it| it.1))
}

fn ink(item: &Item, feature: &Feature) -> Ink {
    match (&item.shape, &feature.geometry, feature.class) {
        (Shape::Label(_), ..) => Ink::Label,
        (_, Geometry::Area(_) | Geometry::Line(_), _) => Ink::OfShape,
        (.., class::LIGHT | class::TOPMARK | class::DAYMARK) => Ink::Equipment,
        _ => Ink::Symbol,
    }
}

/// The pixels from the middle of an item's box to the spot, if the box holds that.
fn off_centre(quilt: &Quilt, item: &Item, spot: Point) -> Option<f64> {
    let (pivot, turn, extent) = match &item.shape {
        Shape::Symbol(symbol, at, turn) => {
            let unit = quilt.artwork_unit() * item.size.of_symbols();
            let [left, top, right, bottom] =
                quilt.library().symbols()[*symbol].extent.map(|side| f64::from(side) * unit);
            (*at, f64::from(turn.unwrap_or(0.0)), Rect { min: [left, top], max: [right, bottom] })
        }
        Shape::Label(label) => {
            let half = plane::times(label.block.size, 0.5);
            (plane::add(label.top_left, half), label.turn, Rect::at([0.0; 2]).grown_by(half))
        }
        _ => return None,
    };
    let local = plane::turned(plane::sub(spot, pivot), -turn);
    extent.holds(local).then(|| plane::distance(local, extent.centre()))
}
