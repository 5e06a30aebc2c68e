//! Wall time in process on a given number of threads. Each function prints seconds.

use std::path::Path;
use std::time::Instant;

use rayon::prelude::*;
use senc_compiler::{Options, Source};
use senc_renderer::{Config, ImageFormat, Renderer, Settings, Tile, View};
use senc_store::Store;

use crate::Outcome;

const PASSES: usize = 5;

/// The time for one tile of a list of `z/x/y` lines, with the cells loaded.
pub(crate) fn tiles(store: &Path, list: &Path, threads: usize, words: &[&str]) -> Outcome {
    let store = Store::open(store)?;
    let snapshot = store.latest()?;
    let atlas = Renderer::new(store, Config::default())?.atlas(snapshot);
    let tiles: Vec<Tile> =
        std::fs::read_to_string(list)?.lines().map(address).collect::<Outcome<_>>()?;
    let mut settings = Settings::default();
    for (name, value) in words.iter().filter_map(|word| word.split_once('=')) {
        settings.set(name, value)?;
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let draw = |tile: &Tile| {
        atlas.paint(&View::tile(*tile, 1), &settings)?.encode(ImageFormat::Png).map(drop)
    };
    let pass = || pool.install(|| tiles.par_iter().with_max_len(1).try_for_each(draw));
    pass()?;
    let start = Instant::now();
    (0..PASSES).try_for_each(|_| pass())?;
    println!("{}", start.elapsed().as_secs_f64() / (PASSES * tiles.len()) as f64);
    Ok(())
}

fn address(line: &str) -> Outcome<Tile> {
    match line.split('/').map(str::parse).collect::<Result<Vec<u32>, _>>()?[..] {
        [z, x, y] => Ok(Tile::new(z, x, y)?),
        _ => Err(format!("{line:?} is not z/x/y").into()),
    }
}

/// The time to compile a source into a new store.
pub(crate) fn compile(source: &Path, store: &Path, threads: usize) -> Outcome {
    let mut options = Options::default();
    options.threads = threads;
    let start = Instant::now();
    senc_compiler::compile(&[Source::path(source)], &Store::create(store)?, &options, &|_| {})?;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
