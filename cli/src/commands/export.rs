//! `senc export` and `senc merge`: tiles in a PMTiles or MBTiles file.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::value_parser;
use indicatif::{ProgressBar, ProgressStyle};
use senc_model::Bounds;
use senc_renderer::{MAX_ZOOM, Renderer, TileSize};
use senc_tileserver::internal::{Destination, Export, ExportError, Exported, Shard};
use serde_json::json;

use crate::drawing_options::DrawingOptions;
use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StoreOptions,
    #[command(flatten)]
    out: OutOptions,
    /// The zooms of the tiles: one, or the lowest and the highest
    #[arg(long, value_name = "MIN-MAX", value_parser = zooms)]
    zoom: RangeInclusive<u8>,
    /// The kind of tiles: png, webp or mvt
    #[arg(long, default_value = "png")]
    format: String,
    /// Only tiles that overlap this box; east below west crosses 180°
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true, value_parser = bounds)]
    bbox: Option<Bounds>,
    /// Draw only share I of N, for `senc merge` to join; I counts from 0 or from 1
    #[arg(long, env = "SENC_SHARD", value_name = "I/N")]
    shard: Option<Shard>,
    /// Device pixels to a pixel, for png and webp
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u8).range(1..=3))]
    ratio: u8,
    /// The side at which mvt tiles will be shown: 512, as in MapLibre, or 256, without a style
    #[arg(long, default_value = "512", value_name = "PIXELS")]
    tile_size: TileSize,
    /// How many tiles to draw at once [default: one per processor]
    #[arg(long, env = "SENC_THREADS", value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    drawing: DrawingOptions,
}

#[derive(clap::Args)]
pub(crate) struct MergeArguments {
    /// Every shard of one export
    #[arg(required = true, value_name = "SHARD")]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    out: OutOptions,
}

#[derive(clap::Args)]
struct OutOptions {
    /// The file to write: .pmtiles or .mbtiles
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Where the file's folder will be served, for the style of mvt tiles
    #[arg(long, value_name = "URL", default_value = "http://localhost:8000")]
    folder_url: String,
}

fn zooms(text: &str) -> Outcome<RangeInclusive<u8>> {
    let (lowest, highest) = text.split_once('-').unwrap_or((text, text));
    match (lowest.parse(), highest.parse()) {
        (Ok(lowest), Ok(highest)) if lowest <= highest && highest <= MAX_ZOOM => {
            Ok(lowest..=highest)
        }
        _ => Err(format!("it takes zooms from 0 to {MAX_ZOOM}, such as 12 or 8-16").into()),
    }
}

fn bounds(text: &str) -> Result<Bounds, &'static str> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|it| it.trim().parse()).collect();
    let within = |limit: f64, sides: [f64; 2]| sides.iter().all(|side| side.abs() <= limit);
    match numbers.as_deref() {
        Ok(&[west, south, east, north])
            if within(180.0, [west, east])
                && within(90.0, [south, north])
                && south < north
                && west != east =>
        {
            Ok(Bounds { west, south, east: if east < west { east + 360.0 } else { east }, north })
        }
        _ => Err("it takes WEST,SOUTH,EAST,NORTH in degrees, with south below north"),
    }
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let Arguments { zoom, format, ratio, tile_size, drawing, .. } = arguments;
    let (destination, settings) = (arguments.out.destination()?, drawing.settings()?);
    let mut export = Export::new(zoom.clone(), format, *ratio, *tile_size)?;
    export.bounds = arguments.bbox;
    export.shard = arguments.shard.unwrap_or(Shard::WHOLE);
    let (store, snapshot) = arguments.store.open()?;
    let atlas = Renderer::new(store, drawing.renderer_config()?)?.atlas(snapshot);
    let threads = arguments.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    report(&destination, output, |progress| {
        pool.install(|| export.run(&atlas, &settings, &destination, progress))
    })
}

pub(crate) fn merge(arguments: &MergeArguments, output: &mut Output) -> Outcome {
    let destination = arguments.out.destination()?;
    report(&destination, output, |progress| {
        senc_tileserver::internal::merge(&arguments.shards, &destination, progress)
    })
}

impl OutOptions {
    fn destination(&self) -> Outcome<Destination> {
        Ok(Destination::new(self.out.clone(), &self.folder_url)?)
    }
}

/// Does the work with a progress bar on a terminal, then says what it wrote.
fn report(
    destination: &Destination,
    output: &mut Output,
    work: impl FnOnce(&(dyn Fn(usize, usize) + Sync)) -> Result<Exported, ExportError>,
) -> Outcome {
    let style = ProgressStyle::with_template("writing tiles {bar:30} {pos}/{len} {eta}")?;
    let bar = ProgressBar::no_length().with_style(style);
    let exported = work(&|done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    let Exported { tiles, distinct, bytes, style, .. } = exported?;
    let (file, style) =
        (destination.file.to_string_lossy(), style.as_ref().map(|it| it.to_string_lossy()));
    if output.json {
        return output.line(json!({
            "file": file, "tiles": tiles, "distinct": distinct, "bytes": bytes, "style": style,
        }));
    }
    output.line(format_args!("{file}: {tiles} tiles, {distinct} distinct, {bytes} bytes"))?;
    style.map_or(Ok(()), |style| output.line(format_args!("its style is {style}")))
}
