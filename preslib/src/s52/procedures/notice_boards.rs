//! The detailed display of notice marks: the real boards, side by side above their post.

use senc_model::{Feature, attribute, class};

use crate::artwork::SymbolId;
use crate::drawing::Align::{Middle, Start};
use crate::drawing::Dashing::Solid;
use crate::drawing::{Instruction, Sign, Text};
use crate::s52::case::{Case, Lettering};
use crate::s52::notice::{Inscription, Notice};
use crate::s52::trace::holds;

/// In millimetres, as all lengths here: from the post to the nearest edge of its boards.
const POST: f32 = 3.0;
const GAP: f32 = 1.0;
/// A longer stack has a second row below the post.
const BOARDS_IN_A_ROW: usize = 5;
/// Tiles allow for marks that reach half this far.
const LONGEST_ROW: f32 = 120.0;
/// The categories that the look-up rows draw as boards, turned as they hang on a bridge.
const ON_BRIDGES: [u32; 8] = [1, 12, 13, 44, 45, 46, 47, 50];
/// The boards that have a variant for marks with an orientation.
const ORIENTED: [(&str, &str); 7] = [
    ("NMKREG02", "NMKREG21"),
    ("NMKREG03", "NMKREG22"),
    ("NMKREG10", "NMKREG23"),
    ("NMKREG11", "NMKREG24"),
    ("NMKRCD05", "NMKRCD07"),
    ("NMKRCD06", "NMKRCD08"),
    ("NMKINF38", "NMKINF60"),
];

/// A mark's boards, before they have a place.
struct Assembly<'a> {
    mark: &'a Feature,
    notice: Notice,
    turn: Option<f32>,
    /// Left, top, right and bottom, from the board's centre.
    extent: [f32; 4],
}

/// Draws a notice mark in place of its row, if boards are asked for.
pub(crate) fn draws_boards(case: &mut Case) -> bool {
    let wanted = case.feature.class == class::NOTICE_MARK
        && case.is_point()
        && holds!(case, "notice marks are detailed", case.options.detailed_notices);
    if !wanted {
        return false;
    }
    let marks = case.colocated().filter(|it| it.class == class::NOTICE_MARK).chain([case.feature]);
    let mut stack: Vec<Assembly> = marks.filter_map(|mark| assemble(case, mark)).collect();
    stack.sort_by_key(|assembly| assembly.mark.rcid);
    let Some(place) = stack.iter().position(|it| it.mark.rcid == case.feature.rcid) else {
        return false;
    };
    let own = &stack[place];
    let hangs_alone = stack.len() == 1
        && own.turn.is_some()
        && case.has(attribute::NOTICE_MARK_CATEGORY, &ON_BRIDGES);
    if holds!(case, "it hangs alone on a bridge", hangs_alone) {
        case.draw(Instruction::Symbol(own.notice.board, own.turn));
    } else {
        draw(case, own, centre(&stack, place));
    }
    true
}

fn assemble<'a>(case: &Case, mark: &'a Feature) -> Option<Assembly<'a>> {
    let symbols = case.library.symbols();
    let mut notice = case.library.notice(case.cell, mark, case.options.language)?;
    let variant = ORIENTED.iter().find(|pair| pair.0 == symbols[notice.board].name);
    let variant = variant.and_then(|pair| symbols.find(pair.1));
    let turns =
        variant.is_some() || mark.attributes.has_any(attribute::NOTICE_MARK_CATEGORY, &ON_BRIDGES);
    let orientation = mark.attributes.number(attribute::ORIENTATION);
    // Panels are drawn upright, so a board that has some stays upright with them.
    let turn = orientation.filter(|_| turns && notice.panels.is_empty()).map(|it| it as f32);
    let mut extent = (notice.pieces())
        .map(|piece| extent(case, piece))
        .fold([0.0f32; 4], |a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]);
    if holds!(case, "a board is turned", turn.is_some()) {
        notice.board = variant.unwrap_or(notice.board);
        let radius = (extent[2] * extent[2] + extent[3] * extent[3]).sqrt();
        extent = [-radius, -radius, radius, radius];
    }
    Some(Assembly { mark, notice, turn, extent })
}

fn extent(case: &Case, symbol: SymbolId) -> [f32; 4] {
    case.library.symbols()[symbol].extent.map(|hundredths| hundredths / 100.0)
}

/// Where one board of a stack has its centre.
fn centre(stack: &[Assembly], place: usize) -> [f32; 2] {
    let split = if stack.len() > BOARDS_IN_A_ROW { stack.len().div_ceil(2) } else { stack.len() };
    let (above, own) = (place < split, stack[place].extent);
    let row = if above { 0..split } else { split..stack.len() };
    let length = |boards: &[Assembly]| -> f32 {
        boards.iter().map(|board| board.extent[2] - board.extent[0] + GAP).sum()
    };
    let (before, whole) = (length(&stack[row.start..place]), length(&stack[row]) - GAP);
    let across = (before - own[0] - whole / 2.0) * (LONGEST_ROW / whole).min(1.0);
    let down = if above { -POST - own[3] } else { POST - own[1] };
    [if stack.len() == 1 { 0.0 } else { across }, down].map(|it| (it * 100.0).round() / 100.0)
}

fn draw(case: &mut Case, assembly: &Assembly, centre: [f32; 2]) {
    let notice = &assembly.notice;
    let mut inscriptions = Vec::new();
    if holds!(case, "the board bears a number", notice.number.is_some()) {
        inscriptions.extend(notice.number.iter().map(|it| lettered(case, it)));
    }
    inscriptions.extend(notice.plate.iter().map(|it| lettered(case, it)));
    let caption = notice.note.as_deref().filter(|note| {
        let is_cut =
            |plate: &Inscription| !holds!(case, "the note fits on its plate", plate.words == *note);
        notice.plate.as_ref().is_some_and(is_cut)
    });
    let (symbols, turn) = (notice.pieces().collect(), assembly.turn);
    let post = case.simple_pen(Solid, 1, "CHBLK");
    let stand_in = case.find_symbol(super::notice_marks::symbol(case));
    let sign = Sign { centre, post, stand_in, symbols, turn, inscriptions };
    case.draw(Instruction::Sign(Box::new(sign)));
    if let Some(caption) = caption {
        case.text(
            caption.to_owned(),
            Lettering {
                align: [Middle, Start],
                wrap: true,
                weight: Lettering::LIGHT,
                size: 9,
                ..Lettering::PLAIN
            },
        );
    }
}

fn lettered(case: &Case, inscription: &Inscription) -> (Text, f32) {
    let style = case.text_style(Lettering {
        weight: Lettering::BOLD,
        size: inscription.points,
        colour: inscription.colour,
        group: 11,
        ..Lettering::PLAIN
    });
    (Text { content: inscription.words.as_str().into(), style }, inscription.down)
}
