//! Inland ECDIS 2.5, annex 2, 2.5: the pieces of a bridge that a ship can pass, and the others.

use senc_model::clearance::is_bridge;
use senc_model::units::{Metres, round_down};
use senc_model::{EdgeUse, Geometry};

use crate::drawing::Align::{End, Start};
use crate::drawing::Dashing::Solid;
use crate::drawing::{EdgeSet, Instruction};
use crate::s52::arch::Arch;
use crate::s52::case::{Case, Lettering, Line};
use crate::s52::trace::holds;

const NAME: Lettering = Lettering { align: [Start, End], offset: [1, 0], ..Lettering::PLAIN };
const CLEARANCE: Lettering = Lettering {
    wrap: true,
    weight: Lettering::LIGHT,
    size: 8,
    offset: [1, 1],
    group: 11,
    ..Lettering::PLAIN
};
const OPEN_CLEARANCE: Lettering = Lettering {
    wrap: true,
    weight: Lettering::LIGHT,
    size: 8,
    offset: [1, 3],
    group: 11,
    ..Lettering::PLAIN
};

/// Draws an inland bridge in place of its row, if the ship's beam or air draught is given.
pub(crate) fn draws_for_ship(case: &mut Case) -> bool {
    let ship = case.options.ship;
    let drawn = is_bridge(case.feature)
        && case.is_inland()
        && holds!(case, "the ship's size is given", ship.beam.or(ship.air_draught).is_some());
    if drawn {
        draw(case, ship.beam.map_or(0.0, Metres::get), ship.air_draught.map(Metres::get));
    }
    drawn
}

fn draw(case: &mut Case, beam: f64, air_draught: Option<f64>) {
    let (arch, levels) = (Arch::around(case.cell, case.feature), case.levels(case.feature));
    let headrooms: Vec<Option<f64>> = (arch.pieces.iter())
        .map(|piece| Some(levels.headroom(arch.headroom_through(piece, beam)?)))
        .collect();
    let needed = match holds!(case, "the air draught is given", air_draught.is_some()) {
        true => air_draught,
        false => headrooms.iter().flatten().copied().reduce(f64::max),
    };
    let passes =
        |piece: usize| headrooms[piece].zip(needed).is_some_and(|(has, needs)| has >= needs);
    let passable = holds!(case, "the piece is passable", passes(0));
    // Whether the piece across a joint is passable.
    let across = |step: &EdgeUse| {
        let mut others = arch.pieces.iter().enumerate().skip(1);
        let shares = |other: &EdgeUse| other.edge == step.edge;
        others.find(|it| it.1.feature.geometry.edge_uses().any(shares)).map(|it| passes(it.0))
    };
    if holds!(case, "the piece is an area", case.is_area()) {
        let brown = case.library.colour("CHBRN").unwrap_or_default();
        case.draw(Instruction::Fill(brown, if passable { 2 } else { 3 }));
        let outer = case.group_edges(|_, step, _| match across(step) {
            Some(other) => (other && !passable).then_some(()),
            None => (!step.masked).then_some(()),
        });
        let (width, token) = if passable { (1, "CHGRD") } else { (2, "DEPSC") };
        for ((), places) in outer {
            case.stroke_some(Line::Simple(Solid, width, token), EdgeSet::Only(places.into()));
        }
    } else if let Geometry::Line(_) = case.feature.geometry {
        let (width, token) = if passable { (3, "CHBRN") } else { (5, "DEPSC") };
        case.stroke(Line::Simple(Solid, width, token));
    }
    let own = arch.pieces[0].clearance;
    if holds!(case, "the bridge opens", own.opens) || case.is_point() {
        case.symbol("BRIDGE01");
    }
    if let Some(name) = case.name() {
        case.text(name, NAME);
    }
    if !passable {
        let closed = headrooms[0].or(own.height.map(|height| levels.headroom(height)));
        let state = if own.opens { "clr cl" } else { "clr" };
        case.text(label(case, state, closed), CLEARANCE);
        if let Some(open) = own.open_height {
            case.text(label(case, "clr op", Some(levels.headroom(open))), OPEN_CLEARANCE);
        }
    }
}

fn label(case: &Case, prefix: &str, metres: Option<f64>) -> String {
    let height = metres.map(|metres| round_down(case.options.height_unit.convert(metres), 1));
    match holds!(case, "the clearance is known", height.is_some()) {
        true => format!("{prefix} {:.1}", height.unwrap_or_default()),
        false => format!("{prefix} ?"),
    }
}
