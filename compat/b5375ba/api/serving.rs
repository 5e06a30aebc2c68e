//! The HTTP service, on a listener of the program's own.

use std::num::NonZero;
use std::time::Duration;

use senc_renderer::{ImageFormat, Renderer, Settings, Tile, View};
use senc_tileserver::{Config, Error, PublicUrl, Server};
use tokio::net::TcpListener;

use crate::{Outcome, demo_store};

#[test]
fn a_server_answers_as_configured_and_stops_when_told() -> Outcome {
    let renderer = Renderer::new(demo_store()?, senc_renderer::Config::default())?;
    let mut config = Config::default();
    config.defaults.set("shades", "2");
    config.version = Some(1);
    config.tile_cache = 1 << 20;
    config.threads = NonZero::<usize>::MIN;
    config.queue = 32;
    config.connections = NonZero::new(16).ok_or("zero")?;
    config.client_timeout = Duration::from_secs(60);
    config.shutdown_delay = Duration::ZERO;
    config.public_url = Some("https://example.org/charts".parse::<PublicUrl>()?);
    config.api_keys = vec!["secret".into()];
    config.cors_origins = vec!["https://example.org".into()];
    config.access_log = true;

    // The server is made outside the runtime, and run within it.
    let server = Server::new(renderer.clone(), config)?;
    let runtime = tokio::runtime::Runtime::new()?;
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0"))?;
    let address = listener.local_addr()?;
    let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
    let running = runtime.spawn(server.run(listener, async { drop(stopped.await) }));

    let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
    let get = |path: &str| {
        agent.get(format!("http://{address}{path}")).header("origin", "https://example.org").call()
    };
    assert!(matches!(get("/cells"), Err(ureq::Error::StatusCode(401))));
    let description = get("/tiles/day/standard.json?key=secret")?.body_mut().read_to_string()?;
    assert!(description.contains("https://example.org/charts/v/1/tiles/day/standard/"));

    let mut settings = Settings::default();
    settings.set("shades", "2")?;
    let view = View::tile(Tile::new(12, 2076, 1301)?, 1);
    let picture = renderer.atlas(renderer.store().latest()?).paint(&view, &settings)?;
    let mut tile = get("/tiles/day/standard/12/2076/1301.png?key=secret")?;
    assert_eq!(tile.headers()["access-control-allow-origin"], "https://example.org");
    assert!(tile.body_mut().read_to_vec()? == picture.encode(ImageFormat::Png)?);

    drop(stop);
    Ok(runtime.block_on(running)??)
}

#[test]
fn a_server_does_not_start_with_a_wrong_setting_or_version() -> Outcome {
    let renderer = Renderer::new(demo_store()?, senc_renderer::Config::default())?;
    let mut config = Config::default();
    config.defaults.set("shades", "3");
    assert!(matches!(Server::new(renderer.clone(), config), Err(Error::Setting(_))));
    let mut config = Config::default();
    config.version = Some(9);
    assert!(matches!(Server::new(renderer, config), Err(Error::Store(_))));
    assert!("example.org".parse::<PublicUrl>().is_err());
    Ok(())
}
