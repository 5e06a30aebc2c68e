//! The settings that portrayal depends on.

use senc_model::units::{Metres, round_down};
use senc_model::{Cell, LevelChoice, Product, Ship};

/// The choices that change which instructions a feature gets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Options {
    /// Parts safe from unsafe water. `None`, here and below, suits the product.
    pub safety_contour: Option<Metres>,
    /// Soundings up to this depth are emphasised.
    pub safety_depth: Option<Metres>,
    /// Parts the two unsafe shades.
    pub shallow_contour: Option<Metres>,
    /// Parts the two safe shades.
    pub deep_contour: Option<Metres>,
    /// Two shades of water instead of four.
    pub two_shades: bool,
    /// The unit of soundings and contour labels.
    pub depth_unit: DepthUnit,
    /// The unit of heights and clearances.
    pub height_unit: HeightUnit,
    /// The look-up table for points.
    pub points: Points,
    /// The look-up table for areas.
    pub boundaries: Boundaries,
    /// Which names to print.
    pub language: Language,
    /// Sector legs run to the light's range.
    pub full_sectors: bool,
    /// Unsafe water gets a lattice.
    pub shallow_pattern: bool,
    /// Isolated dangers are marked in unsafe water too.
    pub shallow_dangers: bool,
    /// Features with notes or attached files get a mark.
    pub info_marks: bool,
    /// Features with dates or a season get a mark.
    pub date_marks: bool,
    /// Cells drawn far beyond their compilation scale get a pattern.
    pub overscale: bool,
    /// Simplified inland marks keep their topmarks and daymarks.
    pub inland_topmarks: bool,
    /// Inland water of unknown depth is blue, not the grey of no data.
    pub unsurveyed_water: bool,
    /// Waterways, locks and whole kilometres are labelled at every scale. `None` leaves out the
    /// kilometres, and leaves the scales to the renderer.
    pub landmarks: Option<bool>,
    /// The names of buoys and beacons start with "by" and "bn", and "Nr" stands before words too.
    pub name_prefixes: bool,
    /// A lateral mark that meets no row is drawn by what is known of it.
    pub infer_marks: bool,
    /// The ship for which bridges and depths are judged.
    pub ship: Ship,
    /// How high the water stands.
    pub levels: LevelChoice,
    /// Notice marks show their real boards.
    pub detailed_notices: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            safety_contour: None,
            safety_depth: None,
            shallow_contour: None,
            deep_contour: None,
            two_shades: false,
            depth_unit: DepthUnit::Metres,
            height_unit: HeightUnit::Metres,
            points: Points::Simplified,
            boundaries: Boundaries::Plain,
            language: Language::English,
            full_sectors: false,
            shallow_pattern: false,
            shallow_dangers: false,
            info_marks: false,
            date_marks: false,
            overscale: false,
            inland_topmarks: true,
            unsurveyed_water: true,
            landmarks: None,
            name_prefixes: false,
            infer_marks: true,
            ship: Ship::default(),
            levels: LevelChoice::default(),
            detailed_notices: false,
        }
    }
}

/// The unit in which depths are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthUnit {
    /// Metres and tenths.
    Metres,
    /// Whole feet.
    Feet,
    /// Fathoms and tenths.
    Fathoms,
}

/// The unit in which heights and clearances are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HeightUnit {
    /// Metres.
    Metres,
    /// Feet.
    Feet,
}

/// The style of buoys and beacons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Points {
    /// Coloured shapes, made for screens.
    Simplified,
    /// As on paper charts.
    Paper,
}

/// The style of area limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Boundaries {
    /// Dashed lines.
    Plain,
    /// Lines with small symbols.
    Symbolized,
}

/// The language of names and notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// OBJNAM and INFORM.
    English,
    /// NOBJNM and NINFOM, where a feature has them.
    National,
}

/// The depth settings in metres, with the product's defaults filled in.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Limits {
    /// Parts safe from unsafe water.
    pub safety_contour: f64,
    /// Soundings up to this depth are emphasised.
    pub safety_depth: f64,
    /// Parts the two unsafe shades.
    pub shallow_contour: f64,
    /// Parts the two safe shades.
    pub deep_contour: f64,
}

impl Options {
    /// The depth settings that hold on a metric chart: inland, and at sea.
    pub fn usual_limits(&self) -> [Limits; 2] {
        [Product::Inland, Product::Enc].map(|product| {
            let mut cell = Cell::default();
            cell.header.product = product;
            self.limits(&cell)
        })
    }

    pub(crate) fn limits(&self, cell: &Cell) -> Limits {
        let is_inland = cell.header.product.is_inland();
        // At sea, 9 m finds the 10 m contour of a metric chart and the 9.1 m of one in feet.
        let [shallow, safety, deep] = if is_inland { [1.0, 2.0, 5.0] } else { [2.0, 9.0, 30.0] };
        // A setting of whole feet means the contour as charted, and must not skip to the next: 3
        // fathoms find 5.4 m.
        let contour = |setting: Option<Metres>, default| match setting {
            Some(depth) => match cell.header.product.setting_in_whole_feet(depth.get()) {
                Some(exact) if cell.traits.in_feet => round_down(exact, 1),
                Some(_) if !is_inland => round_down(depth.get(), 1),
                _ => depth.get(),
            },
            None => default,
        };
        let safety_contour = match (self.safety_contour, self.ship.draught) {
            (None, Some(draught)) if !cell.traits.in_feet => draught.get(),
            (given, draught) => contour(given.or(draught), safety),
        };
        let safety_depth = self.safety_depth.or(self.ship.draught).or(self.safety_contour);
        Limits {
            safety_contour,
            safety_depth: safety_depth.map_or(safety, Metres::get),
            // Out of order, the limits would give unsafe water a safe shade.
            shallow_contour: contour(self.shallow_contour, shallow).min(safety_contour),
            deep_contour: contour(self.deep_contour, deep).max(safety_contour),
        }
    }

    /// The metres from which a charted depth is printed. In feet or fathoms, a depth that was
    /// measured in feet reads as it was measured.
    pub fn depth_to_print(&self, cell: &Cell, charted: f64) -> f64 {
        if self.depth_unit == DepthUnit::Metres { charted } else { cell.measured_depth(charted) }
    }
}
