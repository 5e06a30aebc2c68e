//! `senc demo`: the built-in chart as an exchange set.

use std::fs;
use std::path::PathBuf;

use serde_json::json;

use crate::failure::Outcome;
use crate::output::Output;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The folder in which to make ENC_ROOT
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let root = arguments.folder.join("ENC_ROOT");
    let files = senc_writer::demo::exchange_set()?;
    // A folder of that name may hold somebody's real charts and their catalogue.
    fs::create_dir_all(&arguments.folder)
        .and_then(|()| fs::create_dir(&root))
        .map_err(|cause| format!("cannot make the new folder {}: {cause}", root.display()))?;
    for file in &files {
        let path = root.join(&file.name);
        fs::write(&path, &file.content)
            .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
    }
    let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
    match output.json {
        true => output.line(json!({ "folder": root.to_string_lossy(), "files": names })),
        false => output.line(format_args!("wrote {} files to {}", names.len(), root.display())),
    }
}
