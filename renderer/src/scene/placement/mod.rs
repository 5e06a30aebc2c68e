//! Which labels, soundings, boards and symbols of areas have room, and where.

mod candidate;
mod chambers;
mod claims;
mod contest;
mod contours;
mod course;
mod gather;
mod labels;
mod lights;
mod places;
mod repeats;
mod rivals;
mod signs;
mod soundings;
mod supply;
mod wording;

#[cfg(test)]
pub(crate) use wording::CLEARANCES;

use candidate::{Figure, Piece};
use contest::Contest;
use senc_model::plane::Rect;
use supply::Sheets;

use crate::Error;
use crate::quilt::{Quilt, margins};
use crate::scene::{Item, Scene, Shape};

/// Nothing that can give way is placed in the `reserved` parts of the plane.
pub(super) fn add(scene: &mut Scene, quilt: &Quilt, reserved: &[Rect]) -> Result<(), Error> {
    let (sight, ratio) = (scene.rect, quilt.view.ratio);
    let mut contest = Contest::new(Sheets::new(quilt, sight, reserved), sight)?;
    for index in 0..contest.candidates.len() {
        if contest.candidates[index].is_in_sight(sight, ratio)
            && (!quilt.settings.declutter
                || contest.is_shown(index, margins::rounds_for_landmarks(quilt.view))?)
        {
            draw(scene, quilt, &contest.candidates[index].piece)?;
        }
    }
    Ok(())
}

fn draw(scene: &mut Scene, quilt: &Quilt, piece: &Piece) -> Result<(), Error> {
    let &Piece { priority, sequence, source, size, ref figure } = piece;
    let shape = match figure {
        Figure::Shape(shape) => Some(shape.clone()),
        Figure::Line(pen, points) => {
            Some(Shape::Stroke(*pen, scene.paths.add(points.iter().copied())))
        }
        Figure::Sounding(spot, at) => soundings::digits(quilt, source.sheet, *spot, *at)?,
        Figure::Label(label) => Some(Shape::Label(Box::new(label.set()))),
        Figure::Group(pieces) => return pieces.iter().try_for_each(|it| draw(scene, quilt, it)),
    };
    scene.items.extend(shape.map(|shape| Item {
        priority,
        sequence,
        source,
        clip: None,
        size,
        shape,
    }));
    Ok(())
}
