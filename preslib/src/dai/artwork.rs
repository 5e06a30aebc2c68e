//! The modules of symbols, line styles and patterns.

use rustc_hash::FxHashMap;
use senc_model::plane::{self, Point, Rect};

use super::modules::Module;
use super::plotter::{MOST_POINTS, Plotter, Shape, Step, UNIT};
use super::{Import, Placed, svg};
use crate::artwork::{Artwork, LEAST_STEP, LineStyle, Pattern};
use crate::colour::Colours;
use crate::problem::Fault;

/// Symbols within one another. A cycle reaches it too.
const DEEPEST: usize = 8;

struct Piece<'a> {
    line: usize,
    name: String,
    title: &'a str,
    kind: Kind,
    /// The box that the file states, from the pivot.
    frame: Rect,
    steps: Vec<Step<'a>>,
}

enum Kind {
    Symbol,
    Line,
    Pattern { is_staggered: bool, is_scaled: bool, gap: f64 },
}

pub(super) fn add(
    import: &mut Import,
    modules: &[&Module],
    colours: &Colours,
) -> Result<(), Placed> {
    let pieces = modules.iter().map(|it| read(it)).collect::<Result<Vec<_>, _>>()?;
    let symbols = pieces.iter().filter(|it| matches!(it.kind, Kind::Symbol));
    let symbols = FxHashMap::from_iter(symbols.map(|it| (&*it.name, it)));
    for piece in &pieces {
        match shapes(piece, &symbols, 0, &mut 0).and_then(|it| file(piece, it, colours)) {
            Ok((path, text)) => {
                if import.files.get(&path).is_some_and(|earlier| earlier != text) {
                    import.omit(
                        piece.line,
                        format!("the earlier {} gives way to this one", piece.name),
                    );
                }
                import.files.set(&path, text);
            }
            Err(cause) => import.omit(piece.line, format!("{} is left out: {cause}", piece.name)),
        }
        if let Kind::Pattern { is_scaled: true, .. } = piece.kind {
            import
                .omit(piece.line, format!("{} gets its least spacing at every scale", piece.name));
        }
    }
    Ok(())
}

fn read<'a>(module: &Module<'a>) -> Result<Piece<'a>, Placed> {
    let tag = module.head().tag;
    let mut head = module.one(match tag {
        "SYMB" => "SYMD",
        "LNST" => "LIND",
        _ => "PATD",
    })?;
    let name = head.take(8)?.trim().to_ascii_uppercase();
    let mut is = |yes: &str, no: &str| match head.take(yes.len())? {
        word if word == yes || word == no => Ok(word == yes),
        word => Err(head.unexpected(format!("{yes} or {no} should follow"), word)),
    };
    let unit = if tag != "LNST" && is("R", "V")? { UNIT } else { 1.0 };
    let layout = if tag == "PATT" { Some([is("STG", "LIN")?, is("SCL", "CON")?]) } else { None };
    let mut pair =
        || Ok::<Point, Placed>([head.number()?, head.number()?].map(|it| f64::from(it) * unit));
    let kind = match layout {
        Some([is_staggered, is_scaled]) => {
            Kind::Pattern { is_staggered, is_scaled, gap: pair()?[0] / unit }
        }
        None if tag == "LNST" => Kind::Line,
        None => Kind::Symbol,
    };
    let (pivot, size, corner) = (pair()?, pair()?, pair()?);
    let min = plane::sub(corner, pivot);
    let mut plotter = Plotter::new(pens(module)?, pivot);
    module.all("VCT").try_for_each(|field| plotter.run(field))?;
    for (row, field) in (0..).zip(module.all("BTM")) {
        plotter.paint(field, plane::add(min, [0.0, f64::from(row) * UNIT]))?;
    }
    Ok(Piece {
        line: head.line,
        title: module.all("XPO").next().map_or("", |it| it.text()),
        frame: Rect { min, max: plane::add(min, size) },
        steps: plotter.finish(),
        name,
        kind,
    })
}

fn pens<'a>(module: &Module<'a>) -> Result<Vec<(&'a str, &'a str)>, Placed> {
    let mut pens = Vec::new();
    for mut field in module.all("CRF") {
        while !field.text().is_empty() {
            field.body = field.body.trim_start_matches('\x1f');
            pens.push((field.take(1)?, field.take(5)?));
        }
    }
    Ok(pens)
}

/// Its own shapes, and those of the symbols that it calls. `points` counts them all.
fn shapes<'a>(
    piece: &Piece<'a>,
    symbols: &FxHashMap<&str, &Piece<'a>>,
    depth: usize,
    points: &mut usize,
) -> Result<Vec<Shape<'a>>, Fault> {
    let mut all = Vec::new();
    for step in &piece.steps {
        *points += if let Step::Shape(shape) = step { shape.size() } else { 1 };
        match *step {
            _ if depth > DEEPEST || *points > MOST_POINTS => {
                return Err(
                    "its symbols lie over 8 deep within one another, or have over 20,000 points"
                        .into(),
                );
            }
            Step::Shape(ref shape) => all.push(shape.clone()),
            Step::Call { name, at, turn } => {
                let symbol = symbols.get(&*name.to_ascii_uppercase());
                let symbol = symbol.ok_or_else(|| Fault::unknown("symbol", name))?;
                all.extend(
                    shapes(symbol, symbols, depth + 1, points)?
                        .into_iter()
                        .map(|it| it.placed(at, turn)),
                );
            }
        }
    }
    Ok(all)
}

/// The path and the text of a file that is known to load.
fn file(piece: &Piece, shapes: Vec<Shape>, colours: &Colours) -> Result<(String, String), Fault> {
    let Piece { name, title, frame, .. } = piece;
    crate::artwork::loading::check_name(name)?;
    shapes.iter().try_for_each(|it| colours.find(it.colour).map(drop))?;
    let (folder, text) = match piece.kind {
        Kind::Symbol => {
            let text = svg::figure(title, &shapes, "");
            ("symbols", Artwork::read(name, &text, colours).map(|_| text)?)
        }
        Kind::Line => {
            // The next repeat's pivot lies at the right end of this one's box.
            let text = svg::line_style(title, shapes, frame.max[0].max(LEAST_STEP.into()));
            ("lines", LineStyle::read(name, &text, colours).map(|_| text)?)
        }
        Kind::Pattern { is_staggered, gap, .. } => {
            let sides = frame.union(Rect::at([0.0; 2])).size();
            let [across, down] = sides.map(|side| (side + gap).max(LEAST_STEP.into()));
            let layout = if is_staggered { "staggered" } else { "linear" };
            let grid = format!(" data-layout=\"{layout}\" data-cell=\"{across} {down}\"");
            let text = svg::figure(title, &shapes, &grid);
            ("patterns", Pattern::read(name, &text, colours).map(|_| text)?)
        }
    };
    Ok((format!("{folder}/{name}.svg"), text))
}
