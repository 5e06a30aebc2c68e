//! Taking up edits to the presentation library's folder.

use std::path::Path;
use std::time::Duration;

use senc_model::ObjectId;
use senc_preslib::internal::{Files, LibraryInternals, Rules};
use senc_preslib::{Library, Problems};

use crate::app::App;

const POLL_EVERY: Duration = Duration::from_secs(1);

/// Reloads the library whenever the folder changes, until this future is dropped. A broken edit is
/// logged once, and the last good library stays.
pub(crate) async fn follow(app: &App) {
    let Some(folder) = &app.config.preslib else { return };
    let (mut seen, mut last_fault) = (None, None);
    loop {
        tokio::time::sleep(POLL_EVERY).await;
        let folder = folder.clone();
        let look = tokio::task::spawn_blocking(move || (load_if_changed(&folder, &mut seen), seen));
        let (outcome, now_seen) = match look.await {
            Ok(looked) => looked,
            Err(cause) => {
                return tracing::error!(%cause, "edits to the library are no longer followed");
            }
        };
        seen = now_seen;
        match outcome {
            Ok(None) => {}
            Ok(Some(library)) => {
                last_fault = None;
                if app.versions.use_library(library.into()) {
                    tracing::info!("serving an edited library");
                }
            }
            Err(problems) if Some(problems.to_string()) == last_fault => {}
            Err(problems) => {
                let cause = last_fault.insert(problems.to_string());
                tracing::warn!(?cause, "the edited library is broken, so the last good one stays");
            }
        }
    }
}

fn load_if_changed(
    folder: &Path,
    seen: &mut Option<ObjectId>,
) -> Result<Option<Library>, Problems> {
    // Importing a .dai file is too much work for every second.
    if let Ok(bytes) = std::fs::read(folder) {
        let state = ObjectId::of(&bytes);
        return (seen.replace(state) != Some(state)).then(|| Library::load(folder)).transpose();
    }
    let files = Files::read(folder)?;
    let state = files.fingerprint();
    (seen.replace(state) != Some(state))
        .then(|| Rules::overridden(&files).map(Library::with_rules))
        .transpose()
}
