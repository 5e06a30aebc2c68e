//! `senc explain`: why one feature is drawn as it is, or not at all.

use senc_renderer::internal::AtlasInternals;
use senc_renderer::{Invalid, MAX_ZOOM, Renderer};

use crate::drawing_options::DrawingOptions;
use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The cell's name
    cell: String,
    /// The feature's record number, as `senc dump` and /pick give it
    rcid: u32,
    #[command(flatten)]
    store: StoreOptions,
    /// The zoom at which to judge SCAMIN, quilting and thinning [default: that of the cell's scale]
    #[arg(long)]
    zoom: Option<f64>,
    #[command(flatten)]
    drawing: DrawingOptions,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let Arguments { rcid, zoom, .. } = *arguments;
    if let Some(zoom) = zoom.filter(|zoom| !(0.0..=f64::from(MAX_ZOOM)).contains(zoom)) {
        return Err(Invalid::new("--zoom", zoom, "a number from 0 to 24").into());
    }
    let (cell, settings) = (arguments.cell.to_ascii_uppercase(), arguments.drawing.settings()?);
    let (store, snapshot) = arguments.store.open()?;
    if snapshot.entry(&cell).is_none() {
        return Err(format!("there is no cell {cell}; `senc cells` lists them").into());
    }
    let atlas = Renderer::new(store, arguments.drawing.renderer_config()?)?.atlas(snapshot);
    let explanation = (atlas.explain((&cell, rcid), zoom, &settings)?)
        .ok_or_else(|| format!("{cell} has no feature {rcid}; `senc dump {cell}` lists them"))?;
    match output.json {
        true => output.line(explanation.to_json()),
        false => explanation.lines().iter().try_for_each(|line| output.line(line)),
    }
}
