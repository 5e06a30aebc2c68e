//! Which symbols, soundings and labels are shown, and where.

mod candidate;
mod contest;
mod gather;
mod gathered;
mod labels;
mod repeats;
mod rivals;
mod signs;

use candidate::{Candidate, Figure};
use contest::{Contest, Supply};
use gathered::Gathered;
use senc_model::plane::Rect;

use crate::Error;
use crate::quilt::{Quilt, margins};
use crate::scene::{self, Item, Scene, Shape};

/// Equal names keep this far apart.
const NAME_SPACING: f64 = 200.0;

pub(crate) fn add(scene: &mut Scene, quilt: &Quilt) -> Result<(), Error> {
    let reach = margins::reach(quilt.view, quilt.settings);
    let (sight, ratio) = (scene.rect, quilt.view.ratio);
    let gathered = [reach, [reach[1]; 2]].map(|reach| Gathered::new(reach, ratio));
    let mut contest = Contest::new(Sheets { quilt, sight, gathered }, sight)?;
    let mut shown = Vec::new();
    for index in 0..contest.candidates.len() {
        if contest.candidates[index].is_in_sight(sight, ratio)
            && (!quilt.settings.declutter || contest.is_shown(index)?)
        {
            shown.push(index);
        }
    }
    for index in shown {
        let Candidate { priority, sequence, source, figure, anchor, .. } =
            &contest.candidates[index];
        let shape = match figure {
            Figure::Shape(shape) => shape.clone(),
            Figure::Line(pen, points) => {
                Shape::Stroke(*pen, scene.paths.add(points.iter().copied()))
            }
            Figure::Sounding(feature, index) => {
                let digits = gather::sounding(quilt, source.sheet, *feature, *index, *anchor)?;
                let Some(digits) = digits else { continue };
                digits
            }
            Figure::Label(label) => Shape::Label(Box::new(label.set())),
        };
        scene.items.push(Item {
            priority: *priority,
            sequence: *sequence,
            source: *source,
            clip: None,
            shape,
        });
    }
    Ok(())
}

/// The candidates of a quilt.
struct Sheets<'a> {
    quilt: &'a Quilt<'a>,
    sight: Rect,
    /// For the sheets that may have labels, and for those without: only labels reach further across
    /// than down, and a far-off view has a great many cells to the sides.
    gathered: [Gathered; 2],
}

impl Supply for Sheets<'_> {
    fn gather(&mut self, rect: Rect, zone: Rect, out: &mut Vec<Candidate>) -> Result<(), Error> {
        let [labelled, mute] = self.gathered.each_mut().map(|it| it.extend(rect, zone));
        if labelled.is_empty() && mute.is_empty() {
            return Ok(());
        }
        // Sheet by sheet, so that each is loaded once even if the caches cannot hold them all.
        for sheet in &self.quilt.sheets {
            let first = out.len();
            let is_mute = self.quilt.is_far_off(sheet) && !self.quilt.settings.options.landmarks;
            for plot in if is_mute { &mute } else { &labelled } {
                gather::plot(self.quilt, sheet, *plot, out)?;
            }
            if !self.quilt.settings.declutter {
                // Nothing gives way, so what is out of sight changes nothing.
                let mut new = out.split_off(first);
                new.retain(|it| it.is_in_sight(self.sight, self.quilt.view.ratio));
                out.append(&mut new);
            }
            scene::check_bytes(size_of_val(&out[..]))?;
        }
        Ok(())
    }
}
