//! Starting and stopping.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use senc_renderer::Renderer;
use tokio::net::TcpListener;

use crate::app::App;
use crate::config::Config;
use crate::error::Error;
use crate::{connections, rules};

/// A chart service.
pub struct Server(Arc<App>);

impl Server {
    /// Opens the store's version and checks the default settings.
    pub fn new(renderer: Renderer, config: Config) -> Result<Self, Error> {
        Ok(Self(Arc::new(App::new(renderer, config)?)))
    }

    /// Answers requests until `stop` resolves, and then finishes those that are under way.
    pub async fn run(
        self,
        listener: TcpListener,
        stop: impl Future<Output = ()> + Send + 'static,
    ) -> Result<(), Error> {
        let app = self.0.clone();
        let following =
            tokio::spawn(async move { tokio::join!(app.versions.follow(), rules::follow(&app)) });
        let _feeding = match &self.0.config.feed {
            Some(feed) => Some(feed.follow().await),
            None => None,
        };
        let stop = async {
            stop.await;
            tracing::info!("stopping");
            self.0.stopping.store(true, Ordering::Relaxed);
            tokio::time::sleep(self.0.config.shutdown_delay).await;
        };
        connections::serve(self.0.clone(), listener, stop).await;
        following.abort();
        Ok(())
    }
}
