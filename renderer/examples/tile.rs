//! Compiles charts in memory and draws one tile: `tile CHARTS Z X Y OUT.png`.

use senc_compiler::{Options, Source, compile};
use senc_renderer::{Config, ImageFormat, Renderer, Settings, Tile, View};
use senc_store::Store;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [charts, z, x, y, out] = &arguments[..] else {
        return Err("usage: tile CHARTS Z X Y OUT.png".into());
    };

    let store = Store::in_memory();
    let report = compile(&[Source::path(charts)], &store, &Options::default(), &|_| {})?;
    report.refused.iter().for_each(|it| eprintln!("refused {:?}: {}", it.file, it.cause));

    let snapshot = store.latest()?;
    let atlas = Renderer::new(store, Config::default())?.atlas(snapshot);
    let mut settings = Settings::default();
    settings.set("safety_contour", "5")?;
    let view = View::tile(Tile::new(z.parse()?, x.parse()?, y.parse()?)?, 1);
    Ok(std::fs::write(out, atlas.paint(&view, &settings)?.encode(ImageFormat::Png)?)?)
}
