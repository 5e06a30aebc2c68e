//! The options that unlock S-63 cells.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use senc_compiler::{Fault, Options, Permits, SchemeKey};

use crate::failure::Outcome;
use crate::output::note;

/// Permits for every ENC there is take 2 MiB.
const LARGEST_FILE: u64 = 64 << 20;

#[derive(Clone, clap::Args)]
pub(crate) struct PermitOptions {
    /// The permit file (PERMIT.TXT) for S-63 cells
    #[arg(long, env = "SENC_PERMITS", value_name = "FILE", requires = "hw_id")]
    permits: Option<PathBuf>,
    /// The hardware id of the permits. Prefer the variable: other users can see flags
    #[arg(long, env = "SENC_HW_ID", value_name = "ID", hide_env_values = true)]
    hw_id: Option<String>,
    /// The public key that certifies the signers of S-63 cells [default: the IHO's]
    #[arg(long, env = "SENC_SCHEME_KEY", value_name = "FILE")]
    scheme_key: Option<PathBuf>,
}

impl PermitOptions {
    /// The compiler's default options, with these keys.
    pub(crate) fn options(&self) -> Outcome<Options> {
        let mut options = Options::default();
        if let Some((path, id)) = self.permits.as_ref().zip(self.hw_id.as_ref()) {
            let permits = read(path, |file| Permits::read(file, id))?;
            for fault in permits.faults() {
                note("warning", format_args!("{}: {fault}", path.display()));
            }
            options.permits = Some(permits);
        }
        if let Some(path) = &self.scheme_key {
            options.scheme_key = read(path, SchemeKey::read)?;
        }
        Ok(options)
    }
}

fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T, Fault>) -> Outcome<T> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(LARGEST_FILE).read_to_end(&mut bytes));
    read.map_err(|cause| format!("{}: {cause}", path.display()))?;
    Ok(parse(&bytes).map_err(|cause| format!("{}: {cause}", path.display()))?)
}
