//! The fills, patterns and strokes of one sheet.

use std::cmp::Reverse;
use std::mem::take;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use senc_charts::chart::Stratum;
use senc_model::plane::Rect;
use senc_model::{Cell, Class, EdgeId, EdgeUse, FeatureId, Product, class};
use senc_preslib::internal::{Dashing, Display, EdgeSet, Instruction, Pen, SimplePen};

use super::ground::Ground;
use super::pens::{deck, fitting};
use super::pounds;
use super::{Item, ItemSource, Scene, Sequence, Shape, Tracer};
use crate::Error;
use crate::quilt::layer::Layer;
use crate::quilt::overlays::yields_to_surveys;
use crate::quilt::portrayal::Part;
use crate::quilt::{Quilt, Size};

/// A channel is dredged in strips, whose limits would hatch it beyond both this scale denominator and
/// its chart's. Its shade says enough.
const DREDGING_TO_SCALE: f64 = 20_000.0;

struct Stroke<'a> {
    feature: FeatureId,
    clip: Option<usize>,
    display: Display,
    /// How many strokes its feature has before it.
    pass: usize,
    pen: Pen,
    size: Size,
    edges: &'a EdgeSet,
}

/// What is drawn on an edge so far.
#[derive(Clone, Copy, Default)]
struct Ink {
    priority: u8,
    pen: Option<SimplePen>,
    /// The feature that drew it, with its clip. One that a lock parts draws it on each side.
    owner: Option<(FeatureId, Option<usize>)>,
}

pub(super) fn add(
    scene: &mut Scene,
    layer: &Layer,
    rect: Rect,
    clip: Option<usize>,
    quilt: &Quilt,
) -> Result<(), Error> {
    let chart = layer.chart;
    let window = layer.transform.window(rect);
    let mut features =
        chart.index.search(&[Stratum::Depths, Stratum::Shapes], &window, layer.scamin_scale);
    // Live levels part some areas, and portray each side anew.
    if !quilt.settings.options.levels.is_live() {
        layer.sift(&mut features, Part::Outline);
    }
    features.sort_unstable();
    let sides = pounds::sides(scene, layer, &features, clip, quilt)?;
    let tracer = Tracer::new(&mut scene.paths, &chart.cell, &chart.outlines, layer.transform, rect);
    let mut tracer = tracer.sharing_edges(features.len());
    let mut add = |feature, clip, display: Display, sequence, size, shape| {
        let source = ItemSource::new(layer, feature, display.group);
        scene.items.push(Item { priority: display.priority, sequence, source, clip, size, shape });
    };

    let widens_rivers = chart.cell.header.product.is_inland() && layer.sheet.size == Size::Small;
    let is_small_survey =
        chart.cell.header.product == Product::Bathymetric && layer.sheet.size == Size::Small;
    let is_zoomed_out = layer.is_zoomed_out(DREDGING_TO_SCALE);
    let mut strokes = Vec::with_capacity(features.len());
    let (mut ground, joins_ground) = (Ground::default(), quilt.is_for_pixels && chart.is_mosaic);
    for feature in features {
        let (mut traced, earlier_strokes) = (None, strokes.len());
        let class = chart.limits[feature.index()].class;
        let is_plain = match class {
            class::DREDGED_AREA => is_zoomed_out,
            class::BUILT_UP_AREA => layer.is_far(),
            _ => false,
        };
        let own = sides.iter().filter(|it| it.feature == feature);
        let is_whole = own.clone().next().is_none();
        // Any further fill of an area lies on its first.
        let mut is_ground = joins_ground && is_whole && Ground::takes(class);
        let whole = layer.drawings(feature)?.filter(|_| is_whole).map(|it| (clip, it.1));
        for (clip, drawing) in
            whole.chain(own.flat_map(|it| it.drawings.iter().map(|one| (Some(it.clip), one))))
        {
            let mut rings = || {
                Some(traced.get_or_insert_with(|| tracer.rings(feature)).clone())
                    .filter(|it| !it.is_empty())
            };
            let shape = match &drawing.instruction {
                Instruction::Fill(colour, quarters) if take(&mut is_ground) && *quarters == 0 => {
                    ground.add(feature, class, *colour, drawing.display);
                    None
                }
                Instruction::Fill(colour, quarters) => {
                    rings().map(|rings| Shape::Fill(*colour, *quarters, rings))
                }
                Instruction::Pattern(_) | Instruction::Stroke(_, EdgeSet::Visible) if is_plain => {
                    None
                }
                Instruction::Pattern(pattern) => {
                    rings().map(|rings| Shape::Pattern(*pattern, rings))
                }
                // The limit of a survey would fill a river that is a few pixels wide.
                Instruction::Stroke(..) if is_small_survey && class.is_meta() => None,
                Instruction::Stroke(pen, edges) => {
                    let ((pen, size), pass) =
                        (fitting(*pen, layer, feature, quilt), strokes.len() - earlier_strokes);
                    strokes.push(Stroke {
                        feature,
                        clip,
                        display: drawing.display,
                        pass,
                        pen,
                        size,
                        edges,
                    });
                    None
                }
                _ => None,
            };
            if let Some(shape) = shape {
                add(feature, clip, drawing.display, Sequence::Area, Size::Full, shape);
            }
            if let Instruction::Stroke(pen, _) = drawing.instruction
                && let Some(colour) = deck(pen, layer, feature, quilt)
            {
                let fill = Shape::Fill(colour, 3, tracer.rings(feature));
                add(feature, clip, drawing.display, Sequence::Area, Size::Full, fill);
            }
            if widens_rivers && let Instruction::Fill(colour, 0) = drawing.instruction {
                let pen = Pen::Simple(SimplePen::new(Dashing::Solid, 1, colour));
                let banks = banks(&mut tracer, &chart.cell, feature);
                if !banks.is_empty() {
                    add(
                        feature,
                        clip,
                        drawing.display,
                        Sequence::stroke(0, pen),
                        Size::Full,
                        Shape::Stroke(pen, banks),
                    );
                }
            }
        }
    }

    for patch in ground.patches() {
        let fill = Shape::Fill(patch.colour, 0, patch.outline(&chart.cell, &mut tracer));
        add(patch.areas[0], clip, patch.display, Sequence::Ground, Size::Full, fill);
    }

    // Of the lines on one edge only those of the highest priority are drawn, so these go first.
    strokes.sort_by_key(|stroke| Reverse(stroke.display.priority));
    let mut inks = FxHashMap::<EdgeId, Ink>::with_capacity_and_hasher(strokes.len(), FxBuildHasher);
    for Stroke { feature, clip, display, pass, pen, size, edges } in strokes {
        let mut selected = selection(edges);
        let simple = if let Pen::Simple(pen) = pen { Some(pen) } else { None };
        // A line that a survey may replace must leave the shoreline under it in place.
        let may_yield = layer.portrayer.context.is_surveyed()
            && yields_to_surveys(chart.cell.feature(feature).class);
        // Nor may a line on one side of a lock take others off the far side.
        let lasts = !may_yield && sides.iter().all(|it| Some(it.clip) != clip);
        let dashed = simple.is_none_or(|pen| pen.dashing != Dashing::Solid);
        let joined = joined_class(layer, feature, edges, quilt);
        let lines = tracer.lines_for(dashed, feature, |place, step| {
            if joined.is_some_and(|class| is_joint(&chart.cell, class, step.edge)) {
                return false;
            }
            let ink = inks.entry(step.edge).or_default();
            // Two dashed lines of one pen, out of step, would read as a solid one.
            let repeated = simple.is_some()
                && ink.pen == simple
                && (dashed || sides.is_empty())
                && ink.owner.is_none_or(|it| it.0 != feature || it.1 == clip);
            let drawn = selected(place, step) && display.priority >= ink.priority && !repeated;
            if drawn {
                let priority = if lasts { display.priority } else { ink.priority };
                *ink = Ink { priority, pen: simple.or(ink.pen), owner: Some((feature, clip)) };
            }
            drawn
        });
        if !lines.is_empty() {
            add(
                feature,
                clip,
                display,
                Sequence::stroke(pass, pen),
                size,
                Shape::Stroke(pen, lines),
            );
        }
    }
    Ok(())
}

/// The class of a feature, if these edges are a limit that is not drawn where the next piece joins it.
fn joined_class(layer: &Layer, id: FeatureId, edges: &EdgeSet, quilt: &Quilt) -> Option<Class> {
    let class = layer.chart.limits[id.index()].class;
    let is_in_pieces = match class {
        class::META_BUOYAGE | class::INLAND_META_BUOYAGE => true,
        // Its strips differ only in depth.
        class::DREDGED_AREA => !quilt.settings.may_show_soundings(),
        _ => false,
    };
    (is_in_pieces && quilt.settings.declutter && *edges == EdgeSet::Visible).then_some(class)
}

/// Whether an edge is on the cell's border, or has that class on both sides.
fn is_joint(cell: &Cell, class: Class, edge: EdgeId) -> bool {
    let (edge, has_class) = (&cell.edges[edge], |side| cell.feature(side).class == class);
    edge.is_border() || [edge.left, edge.right].iter().all(|side| side.is_some_and(has_class))
}

/// The edges at which an area of water meets the land. Drawn in its colour, they keep a river
/// unbroken where its fill falls between the pixels.
fn banks(tracer: &mut Tracer, cell: &Cell, area: FeatureId) -> Range<usize> {
    let is_water = |area| cell.feature(area).class.is_water();
    if !is_water(area) {
        return 0..0;
    }
    tracer.lines_for(false, area, |_, step| {
        let edge = &cell.edges[step.edge];
        [edge.left, edge.right].into_iter().flatten().any(|side| !is_water(side))
    })
}

/// Tests steps for membership of a set. Their places must rise from call to call.
pub(crate) fn selection(edges: &EdgeSet) -> impl FnMut(u32, &EdgeUse) -> bool {
    let mut rest: Option<&[u32]> =
        if let EdgeSet::Only(places) = edges { Some(places) } else { None };
    move |place, step| match &mut rest {
        None => !step.masked,
        Some(places) => {
            if places.first().is_some_and(|first| *first < place) {
                *places = &places[places.partition_point(|it| *it < place)..];
            }
            let selected = places.first() == Some(&place);
            *places = &places[usize::from(selected)..];
            selected
        }
    }
}
