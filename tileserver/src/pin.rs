//! The `build` of a pinned URL: a name for all that shapes a drawing besides the URL itself.
//!
//! It is four hashes in a row: of the program, the library, the version's number and its cells.
//! A number alone pins nothing, since a restored or rebuilt store gives it to other cells.

use senc_model::ObjectId;
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::RendererInternals;
use senc_renderer::{Atlas, Parameters, Renderer};
use senc_store::Snapshot;
use senc_store::internal::SnapshotInternals;
use senc_styles::internal::profile_settings;
use serde_json::json;

use crate::config::Config;

/// The hexadecimal digits of each hash.
const DIGITS: usize = 12;

/// Names this program with its fonts and defaults.
pub(crate) struct Program(String);

impl Program {
    pub(crate) fn new(renderer: &Renderer, config: &Config) -> Self {
        let mut hasher = blake3::Hasher::new();
        // Two builds of one version number can draw differently.
        let program = std::env::current_exe().and_then(std::fs::File::open);
        if program.and_then(|file| hasher.update_reader(file).map(drop)).is_err() {
            hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
        }
        let fonts = renderer.with_library(senc_preslib::Library::built_in()).fingerprint();
        let pairs = |settings: &Parameters| json!(Vec::from_iter(settings.iter()));
        let profiles = profile_settings(&config.profiles).map(|(name, it)| (name, pairs(it)));
        let inputs = json!([fonts.to_string(), pairs(&config.defaults), Vec::from_iter(profiles)]);
        hasher.update(inputs.to_string().as_bytes());
        Self(hasher.finalize().to_hex()[..DIGITS].to_owned())
    }

    pub(crate) fn build(&self, atlas: &Atlas) -> String {
        let (library, snapshot) =
            (atlas.renderer().library().rules().fingerprint(), atlas.snapshot());
        let [library, number, cells] = [library, number_of(snapshot), snapshot.fingerprint()];
        format!("{}{}{}{}", self.0, short(library), short(number), short(cells))
    }
}

/// Whether a build was handed out for other cells under this version's number.
pub(crate) fn pins_other_cells(build: &str, snapshot: &Snapshot) -> bool {
    let charts = build.get(2 * DIGITS..).and_then(|charts| charts.split_at_checked(DIGITS));
    charts.is_some_and(|(number, cells)| {
        // An upgrade stores the same cells under other names.
        let mut own = snapshot.former_fingerprint().into_iter().chain([snapshot.fingerprint()]);
        number == short(number_of(snapshot)) && !own.any(|it| cells == short(it))
    })
}

fn number_of(snapshot: &Snapshot) -> ObjectId {
    ObjectId::of(&snapshot.version().to_le_bytes())
}

fn short(hash: ObjectId) -> String {
    let mut digits = hash.to_string();
    digits.truncate(DIGITS);
    digits
}
