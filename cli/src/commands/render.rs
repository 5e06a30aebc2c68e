//! `senc render`: one chart image.

use std::path::PathBuf;

use senc_navigation::levels::LevelStatus;
use senc_renderer::internal::{AtlasInternals, Format, Print, need_waterways, resolve_waterway};
use senc_renderer::{Invalid, Parameters, Renderer};
use serde_json::json;

use crate::drawing_options::DrawingOptions;
use crate::failure::Outcome;
use crate::output::{Output, note};
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StoreOptions,
    /// The file to write: .png, .webp, .jpg or .pdf
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The middle of the image, with --zoom, --scale or --range
    #[arg(long, value_name = "LON,LAT", allow_hyphen_values = true)]
    center: Option<String>,
    /// A waterway's name, with --km in place of --center
    #[arg(long, value_name = "NAME")]
    waterway: Option<String>,
    /// The distance along it, in kilometres or miles as charted
    #[arg(long, allow_negative_numbers = true)]
    km: Option<String>,
    /// The start of a stretch to show whole, in place of --km
    #[arg(long, allow_negative_numbers = true)]
    from_km: Option<String>,
    /// Its end
    #[arg(long, allow_negative_numbers = true)]
    to_km: Option<String>,
    /// Whether the kilometre, the stretch or the notice is marked [default: on]
    #[arg(long, value_name = "on|off")]
    highlight: Option<String>,
    /// A coordinate system such as EPSG:31370, in whose units --bbox then is [default: Web Mercator]
    #[arg(long, value_name = "EPSG:CODE")]
    crs: Option<String>,
    /// The id of a notice of --notices to mark; without a place, the view is fitted to it
    #[arg(long, value_name = "ID")]
    notice: Option<String>,
    /// A Web Mercator zoom, which may be fractional
    #[arg(long)]
    zoom: Option<String>,
    /// A scale denominator, for pixels of 0.28 mm
    #[arg(long)]
    scale: Option<String>,
    /// The distance from the middle to the nearest side
    #[arg(long, value_name = "METRES")]
    range: Option<String>,
    /// A box to show whole, in place of --center
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true)]
    bbox: Option<String>,
    /// The size in pixels, before the ratio [default: 800x600]
    #[arg(long, value_name = "WxH")]
    size: Option<String>,
    /// Device pixels to a pixel [default: 1]
    #[arg(long)]
    ratio: Option<String>,
    /// A sheet in place of --size: A0 to A5, or letter [default for a PDF: A4]
    #[arg(long, value_name = "SIZE")]
    paper: Option<String>,
    /// Of that sheet [default: landscape]
    #[arg(long, value_name = "landscape|portrait")]
    orientation: Option<String>,
    /// Dots an inch, in place of --ratio [default on paper: 150]
    #[arg(long)]
    dpi: Option<String>,
    /// The heading of that sheet
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The direction that points up [default: 0]
    #[arg(long, value_name = "DEGREES|fairway", allow_negative_numbers = true)]
    bearing: Option<String>,
    /// Routes, markers and ships to draw on top; without a place, the view is fitted to them
    #[arg(long, value_name = "FILE")]
    geojson: Option<PathBuf>,
    /// The pixels to leave free around fitted GeoJSON [default: 48]
    #[arg(long, value_name = "PIXELS")]
    padding: Option<String>,
    /// Add a scale bar: metric or nautical
    #[arg(long, value_name = "UNITS", num_args = 0..=1, default_missing_value = "on")]
    scale_bar: Option<String>,
    /// Add a north arrow
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on")]
    north_arrow: Option<String>,
    /// Credit the cells in view, or print this text
    #[arg(long, value_name = "TEXT", num_args = 0..=1, default_missing_value = "on")]
    attribution: Option<String>,
    /// Note the category, the scale and any overscale
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on")]
    note: Option<String>,
    #[command(flatten)]
    drawing: DrawingOptions,
}

impl Arguments {
    /// The flags under the names that `/image.png` gives them.
    fn parameters(&self) -> Parameters {
        let flags = [
            ("center", &self.center),
            ("waterway", &self.waterway),
            ("km", &self.km),
            ("from_km", &self.from_km),
            ("to_km", &self.to_km),
            ("highlight", &self.highlight),
            ("crs", &self.crs),
            ("notice", &self.notice),
            ("zoom", &self.zoom),
            ("scale", &self.scale),
            ("range", &self.range),
            ("bbox", &self.bbox),
            ("size", &self.size),
            ("ratio", &self.ratio),
            ("paper", &self.paper),
            ("orientation", &self.orientation),
            ("dpi", &self.dpi),
            ("title", &self.title),
            ("bearing", &self.bearing),
            ("padding", &self.padding),
            ("scale_bar", &self.scale_bar),
            ("north_arrow", &self.north_arrow),
            ("attribution", &self.attribution),
            ("note", &self.note),
        ];
        flags.into_iter().filter_map(|(name, value)| Some((name, value.as_ref()?))).collect()
    }

    fn print(&self, parameters: &Parameters, format: Format) -> Outcome<Print> {
        let Some(file) = &self.geojson else { return Ok(Print::new(parameters, &[], format)?) };
        let geojson =
            std::fs::read(file).map_err(|cause| format!("{}: {cause}", file.display()))?;
        Print::new(parameters, &geojson, format).map_err(|mut invalid| {
            invalid.parameter = format!("drawing {}: {}", file.display(), invalid.parameter);
            invalid.into()
        })
    }
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let out = &arguments.out;
    let mut parameters = arguments.parameters();
    let format = out.extension().and_then(|it| Format::read(it.to_str()?, &mut parameters));
    let format = format
        .ok_or_else(|| Invalid::new("--out", out.display(), "a .png, .webp, .jpg or .pdf file"))?;
    let mut settings = arguments.drawing.settings()?;
    // Notices are given to a picture to be drawn.
    let feeds = &arguments.drawing.feeds;
    if feeds.has_notices() && feeds.switch().is_none() && arguments.notice.is_none() {
        settings.set("notices", "on")?;
    }
    let (store, snapshot) = arguments.store.open()?;
    let atlas = Renderer::new(store, arguments.drawing.renderer_config()?)?.atlas(snapshot);
    if need_waterways(&parameters) {
        resolve_waterway(atlas.navigator().waterways()?, &mut parameters)?;
    }
    if arguments.notice.is_some() {
        atlas.feature_notice(&mut parameters, &mut settings)?;
    }
    let print = arguments.print(&parameters, format)?;
    let (views, (file, levels)) = (Vec::from_iter(print.views()), atlas.print(&print, &settings)?);
    let view = views[0];
    if levels.is_some_and(|status| status != LevelStatus::Live) {
        note("warning", "where no gauge gives a live level, the charted values are drawn");
    }
    if !atlas.has_chart(view, &settings)? {
        note(
            "warning",
            "there is no chart in this view; `senc cells --json` gives each cell's box",
        );
    }
    std::fs::write(out, file).map_err(|cause| format!("{}: {cause}", out.display()))?;
    if output.json {
        output.line(
            json!({ "file": out.to_string_lossy(), "size": view.size(), "zoom": view.zoom(), "sheets": views.len() }),
        )?;
    }
    Ok(())
}
