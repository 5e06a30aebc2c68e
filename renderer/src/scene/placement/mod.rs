//! Which labels, soundings, boards and symbols of areas have room, and where.

mod bridges;
mod candidate;
mod chambers;
mod claims;
mod contest;
mod contours;
mod course;
mod deferred;
mod gather;
mod ground;
mod labels;
mod lettering;
mod lights;
mod places;
mod recent;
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
pub(crate) use recent::Recent;
use senc_model::plane::Rect;
use supply::Sheets;

use crate::Error;
use crate::quilt::{Quilt, margins};
use crate::scene::{Item, Scene, Shape};

/// What placement has to go by, besides the quilt.
#[derive(Clone, Copy)]
pub(crate) enum Given<'a> {
    /// Parts of the plane in which nothing is placed that can give way.
    Reserved(&'a [Rect]),
    /// What other tiles have settled.
    Neighbours(&'a Recent),
}

pub(super) fn add(scene: &mut Scene, quilt: &Quilt, given: Given) -> Result<(), Error> {
    let (reserved, recent) = match given {
        Given::Reserved(reserved) => (reserved, None),
        Given::Neighbours(recent) => (&[][..], Some(recent)),
    };
    let (sight, earlier) = (scene.rect, recent.and_then(|it| it.take(quilt, scene.rect)));
    let resumed = earlier.map(|earlier| {
        let mut contest = earlier.map(|it| it.resume(quilt, sight));
        contest.gather(sight, None)?;
        Ok((shown(&mut contest, quilt, sight)?, contest))
    });
    let (shown, contest) = match resumed {
        // Alone, it may not be too dense.
        None | Some(Err(Error::TooDense)) => {
            let mut contest = Contest::new(Sheets::new(quilt, sight, reserved), sight)?;
            (shown(&mut contest, quilt, sight)?, contest)
        }
        Some(outcome) => outcome?,
    };
    shown.into_iter().try_for_each(|index| draw(scene, quilt, &contest.candidates[index].piece))?;
    if let Some(recent) = recent {
        recent.keep(quilt, contest.map(Sheets::suspend));
    }
    Ok(())
}

/// The candidates in sight that have room, in an order that does not depend on how they were gathered.
fn shown(contest: &mut Contest<Sheets>, quilt: &Quilt, sight: Rect) -> Result<Vec<usize>, Error> {
    let (mut shown, rounds) = (Vec::new(), margins::rounds_for_landmarks(quilt.view));
    for index in 0..contest.candidates.len() {
        if contest.candidates[index].is_in_sight(sight, quilt.view.ratio)
            && (!quilt.settings.declutter || contest.is_shown(index, rounds)?)
        {
            shown.push(index);
        }
    }
    shown.sort_by_key(|index| contest.candidates[*index].rank.identity);
    Ok(shown)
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
