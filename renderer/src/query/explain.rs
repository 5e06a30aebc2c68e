//! Why one feature is drawn as it is, or not at all.

use std::num::NonZeroU32;

use senc_charts::chart::Limits;
use senc_model::mercator::MAX_ZOOM;
use senc_model::plane::Rect;
use senc_model::{Cell, Feature, FeatureId, Geometry, geojson, scale_at_zoom};
use senc_preslib::internal::{Drawing, Instruction, Scales, Trace};
use senc_store::internal::EntryInternals;
use serde_json::{Value, json};

use crate::quilt::context::{CellContext, CellPortrayer};
use crate::quilt::{Inputs, Quilt, Sheet};
use crate::scene::thinning::{self, DOT};
use crate::scene::{Item, Scene, Shape};
use crate::{Error, Place, Settings, View};

/// Each part of a feature takes a scene of its own.
const MOST_PARTS: usize = 32;
/// Large enough for a label that placement has moved aside.
const VIEW_SIZE: [u32; 2] = [512, 512];

/// How one feature fares at one zoom.
#[derive(Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// Its cell's name.
    pub cell: String,
    /// Its properties, as `senc dump` gives them.
    pub feature: Value,
    /// The zoom at which it was judged.
    pub zoom: f64,
    /// The rows that were tried and the decisions that were taken.
    pub trace: Trace,
    /// Each drawing in S-52's notation, with what hid it.
    pub drawings: Vec<(String, Option<Hidden>)>,
}

/// What keeps a drawing off the chart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hidden {
    /// `cell`, `date`, `category`, `setting`, `scamin`, `scale`, `quilting`, `edge` or `thinning`.
    pub by: &'static str,
    /// The same in words.
    pub reason: String,
}

fn hidden(by: &'static str, reason: impl Into<String>) -> Option<Hidden> {
    Some(Hidden { by, reason: reason.into() })
}

/// Where to look at a feature: its anchor or first sounding, and the whole zoom from which its
/// cell is at compilation scale. `None` for a feature without a shape.
pub fn focus(cell: &Cell, feature: &Feature) -> Option<([f64; 2], f64)> {
    let position = feature.anchor.or(feature.geometry.soundings().get(0).map(|it| it.position))?;
    let centre = cell.header.grid.degrees(position);
    let zoom = libm::log2(scale_at_zoom(0.0, centre[1]) / f64::from(cell.header.scale.max(1)));
    Some((centre, zoom.ceil().clamp(0.0, f64::from(MAX_ZOOM))))
}

/// Explains a feature, by default at the zoom of its cell's scale. `None` if there is no such
/// cell or record. An S-100 feature has the drawings of all its parts, and the trace of the first.
pub(crate) fn explain(
    inputs: &Inputs,
    (name, rcid): (&str, u32),
    zoom: Option<f64>,
    settings: &Settings,
) -> Result<Option<Explanation>, Error> {
    let Some(mut whole) = explain_part(inputs, (name, rcid), zoom, settings)? else {
        return Ok(None);
    };
    let parts = whole.feature["drawn_as"].as_array().filter(|_| whole.feature["rcid"] == rcid);
    let parts = parts.into_iter().flatten().skip(1).take(MOST_PARTS);
    for rcid in Vec::from_iter(parts.filter_map(|it| u32::try_from(it["rcid"].as_u64()?).ok())) {
        let part = explain_part(inputs, (name, rcid), Some(whole.zoom), settings)?;
        whole.drawings.extend(part.into_iter().flat_map(|it| it.drawings));
    }
    Ok(Some(whole))
}

fn explain_part(
    inputs: &Inputs,
    (name, rcid): (&str, u32),
    zoom: Option<f64>,
    settings: &Settings,
) -> Result<Option<Explanation>, Error> {
    let Some(entry) = inputs.charts().snapshot().entry(name) else { return Ok(None) };
    let chart = inputs.loader().chart(entry, entry.cell())?;
    let (cell, library) = (&chart.cell, inputs.library());
    let Some(place) = cell.features.iter().position(|it| it.rcid == rcid) else {
        return Ok(None);
    };
    let feature = cell.feature(FeatureId::new(place));
    let (centre, own_zoom) = focus(cell, feature).unwrap_or((entry.bounds.centre(), 0.0));
    let zoom = zoom.unwrap_or(own_zoom);
    let context = CellContext::new(inputs, entry, entry.cell(), settings)?;
    let portrayer = CellPortrayer { inputs, cell, context: &context };
    let (drawings, trace) = portrayer.trace(feature, &settings.options)?;
    let view = View::image(Place::Zoom(centre, zoom), VIEW_SIZE, 1.0, 0.0);
    let absent = match &view {
        Ok(_) => hidden("cell", "the settings leave its cell out"),
        Err(invalid) => hidden("scale", format!("no view can show it: {invalid}")),
    };
    let mut verdicts = vec![absent; drawings.len()];
    if let Ok(view) = view {
        let quilt = Quilt::new(inputs, &view, settings);
        let own = quilt.sheets.iter().filter(|sheet| sheet.entry.cell() == entry.cell());
        if let Some(sheet) = own.min_by_key(|sheet| !sheet.bounds.touches(&view.rect())) {
            let scene = Scene::compose(&quilt, view.rect())?;
            let (quilt, limits) = (&quilt, chart.limits[place]);
            let is_fine_print = sheet.sketch.is_none() && {
                let loaded = quilt.load(sheet)?;
                let layer = loaded.layer();
                let own = layer.chart.features().find(|it| it.1.rcid == feature.rcid);
                own.is_some_and(|(id, _)| layer.is_fine_print(id))
            };
            let judge = Judge { quilt, sheet, scene, cell, feature, limits, is_fine_print };
            verdicts = drawings.iter().map(|it| judge.verdict(it)).collect::<Result<_, _>>()?;
        }
    }
    Ok(Some(Explanation {
        cell: entry.header.name.clone(),
        feature: geojson::feature(inputs.catalogue(), cell, feature)["properties"].take(),
        zoom,
        trace,
        drawings: drawings.iter().map(|it| library.describe(it)).zip(verdicts).collect(),
    }))
}

/// Holds a feature's drawings against the real scene around it.
struct Judge<'a> {
    quilt: &'a Quilt<'a>,
    sheet: &'a Sheet<'a>,
    scene: Scene,
    cell: &'a Cell,
    feature: &'a Feature,
    limits: Limits,
    is_fine_print: bool,
}

impl Judge<'_> {
    fn verdict(&self, drawing: &Drawing) -> Result<Option<Hidden>, Error> {
        if let Some(hidden) = self.filtered(drawing) {
            return Ok(Some(hidden));
        } else if self.is_fine_print {
            return Ok(hidden(
                "thinning",
                "it would blur the marks at this scale; scamin=off keeps it",
            ));
        }
        let centre = self.quilt.view.rect().centre();
        let above = self.quilt.hiding(self.sheet, Rect::at(centre).grown(1.0))?;
        if above.is_none_or(|above| self.quilt.is_hidden(centre, &above)) {
            let mut uppers = self.quilt.sheets[self.sheet.rank + 1..].iter().rev();
            let upper = uppers.find(|upper| self.quilt.is_hidden(centre, &[upper]));
            let name = upper.map_or("another", |upper| &upper.entry.header.name);
            return Ok(hidden("quilting", format!("cell {name} lies over its anchor")));
        }
        Ok(match &drawing.instruction {
            _ if self.is_in_scene(drawing) => None,
            Instruction::Stroke(..) if self.is_wholly_in_view() => {
                hidden("edge", "its edges are masked, too short, or drawn by another line")
            }
            Instruction::Symbol(..) if self.is_dot() => {
                hidden("thinning", "it has shrunk to a dot")
            }
            Instruction::Text(_)
            | Instruction::Symbol(..)
            | Instruction::Depth(_)
            | Instruction::Sign(_)
            | Instruction::Arc(..) => hidden("thinning", self.why_thinned(drawing)?),
            Instruction::Soundings => {
                hidden("thinning", "shoaler soundings or marks take the room")
            }
            // These may lie anywhere along the feature, beyond this scene.
            _ => None,
        })
    }

    fn why_thinned(&self, drawing: &Drawing) -> Result<String, Error> {
        let (quilt, own) = (self.quilt, (self.feature.rcid, self.feature.class));
        let fates = thinning::fates(quilt, Rect::at(quilt.view.rect().centre()).grown(2.0))?;
        let fate = fates
            .iter()
            .find(|it| it.stack.cell == self.cell.header.name && it.stack.features.contains(&own));
        let is_symbol =
            matches!(drawing.instruction, Instruction::Symbol(..) | Instruction::Depth(_));
        let subject = if is_symbol { "it" } else { "its symbol" };
        Ok(match fate.map(|it| (it.is_kept, &it.rival)) {
            Some((false, Some(rival))) => {
                format!("{subject} gives way to {}", rival.describe(quilt.inputs.catalogue()))
            }
            Some((false, None)) => format!("{subject} gives way within a heap of symbols"),
            None if matches!(self.feature.geometry, Geometry::Point(..)) => {
                "an overview leaves out things of its kind".into()
            }
            _ if self.is_dot() => "its symbol has shrunk to a dot".into(),
            _ if is_symbol => "there is no room for it, or it stands nearby already".into(),
            _ => "other labels or symbols take its room".into(),
        })
    }

    fn filtered(&self, drawing: &Drawing) -> Option<Hidden> {
        let (settings, scale, display) = (self.quilt.settings, self.sheet.scale, drawing.display);
        if !senc_model::dates::in_force(self.feature, settings.date) {
            return hidden("date", format!("it is not in force on {}", settings.date));
        }
        if !settings.lets_through(self.quilt.inputs.catalogue(), self.feature.class, drawing) {
            let widest =
                Settings { category: senc_preslib::internal::Category::All, ..settings.clone() };
            return match widest.lets_through(
                self.quilt.inputs.catalogue(),
                self.feature.class,
                drawing,
            ) {
                true => hidden(
                    "category",
                    format!("the category {} leaves it out", settings.category.name()),
                ),
                false => hidden("setting", "hide, layers, text or its own switch leaves it out"),
            };
        }
        let scamin = self.limits.smallest_scale;
        let reason = match display.scales {
            _ if self.sheet.shows_at_its_scale(self.limits, drawing, settings) => return None,
            Scales::OfFeature if settings.scamin && self.sheet.scamin_scale as f32 > scamin => {
                return hidden(
                    "scamin",
                    format!("the scale is 1:{scale:.0}, and its SCAMIN is {scamin}"),
                );
            }
            Scales::LargerThan(denominator) => format!("it shows from 1:{denominator}"),
            _ if !settings.declutter => "it shows only with declutter".into(),
            _ => "it is too small a landmark for this overview".into(),
        };
        hidden("scale", format!("the scale is 1:{scale:.0}, and {reason}"))
    }

    fn items(&self) -> impl Iterator<Item = &Item> {
        let own = (self.sheet.rank, NonZeroU32::new(self.feature.rcid));
        self.scene.items.iter().filter(move |it| (it.source.sheet, it.source.rcid) == own)
    }

    fn is_dot(&self) -> bool {
        let dot = self.quilt.library().symbols().find(DOT);
        self.items().any(|it| matches!(it.shape, Shape::Symbol(symbol, ..) if Some(symbol) == dot))
    }

    fn is_in_scene(&self, drawing: &Drawing) -> bool {
        self.items().any(|item| match (&drawing.instruction, &item.shape) {
            (Instruction::Symbol(wanted, _), Shape::Symbol(symbol, ..)) => wanted == symbol,
            (Instruction::Text(text), Shape::Label(label)) => {
                text.content.split_whitespace().take(1).all(|word| label.block.text.contains(word))
            }
            (Instruction::Sign(sign), Shape::Symbol(symbol, ..)) => sign.symbols.contains(symbol),
            (Instruction::Stroke(..) | Instruction::Arc(..), Shape::Stroke(..)) => {
                item.priority == drawing.display.priority
            }
            (Instruction::Depth(_) | Instruction::Soundings, Shape::Number(..)) => true,
            _ => false,
        })
    }

    fn is_wholly_in_view(&self) -> bool {
        let geometry = &self.feature.geometry;
        let mut positions = geometry.chains().flat_map(|chain| self.cell.positions(chain));
        let pixel = |position| self.quilt.view.pixel(self.cell.header.grid.degrees(position));
        positions
            .all(|it| pixel(it).iter().all(|side| (0.0..f64::from(VIEW_SIZE[0])).contains(side)))
    }
}

impl Explanation {
    /// As `senc explain --json` and `/explain` give it.
    pub fn to_json(&self) -> Value {
        let row = |row: &senc_preslib::internal::Row| json!({ "file": *row.file, "line": row.line, "text": row.to_string() });
        let passed_over = self.trace.passed_over.iter().map(|(passed, unmet)| {
            let mut passed = row(passed);
            passed["unmet"] = unmet.to_string().into();
            passed
        });
        let decisions = self.trace.decisions.iter().map(|it| {
            json!({ "procedure": it.question.procedure(), "question": it.question.text, "answer": it.answer })
        });
        let drawings = self.drawings.iter().map(|(instruction, hidden)| {
            let hidden = hidden.as_ref().map(|it| json!({ "by": it.by, "reason": it.reason }));
            json!({ "instruction": instruction, "hidden": hidden })
        });
        json!({
            "cell": self.cell,
            "feature": self.feature,
            "zoom": self.zoom,
            "passed_over": passed_over.collect::<Value>(),
            "row": self.trace.row.as_ref().map(row),
            "decisions": decisions.collect::<Value>(),
            "drawings": drawings.collect::<Value>(),
        })
    }

    /// For people.
    pub fn lines(&self) -> Vec<String> {
        let (feature, trace) = (&self.feature, &self.trace);
        let class = feature["class"].as_str().unwrap_or_default();
        let mut lines =
            vec![format!("{class} {} of {} {}", feature["rcid"], self.cell, feature["attributes"])];
        let mut section = |title: String, items: Vec<String>| {
            lines.extend((!items.is_empty()).then_some(title));
            lines.extend(items.into_iter().map(|item| format!("  {item}")));
        };
        let passed_over = trace.passed_over.iter().map(|(row, unmet)| {
            format!("{}:{}: {}: {unmet} does not hold", row.file, row.line, row.heading())
        });
        section("Rows passed over".into(), passed_over.collect());
        let row = trace.row.as_ref().map(|row| format!("{}:{}: {row}", row.file, row.line));
        section("Row".into(), vec![row.unwrap_or_else(|| "none: it has no shape".into())]);
        let decisions = trace.decisions.iter().map(|it| {
            let answer = if it.answer { "yes" } else { "no" };
            format!("{}: {}? {answer}", it.question.procedure(), it.question.text)
        });
        section("Decisions".into(), decisions.collect());
        let drawings = self.drawings.iter().map(|(instruction, hidden)| match hidden {
            Some(Hidden { by, reason }) => format!("{instruction}: hidden ({by}): {reason}"),
            None => format!("{instruction}: shown"),
        });
        let nothing = self.drawings.is_empty().then(|| "none".to_owned());
        section(format!("Drawings at zoom {}", self.zoom), drawings.chain(nothing).collect());
        lines
    }
}
