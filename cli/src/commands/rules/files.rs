//! `senc rules export` and `senc rules check`.

use std::fs;
use std::path::PathBuf;

use senc_preslib::internal::{Files, LibraryInternals};
use senc_preslib::{Library, Problem};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::output::Output;

#[derive(clap::Args)]
pub(crate) struct Export {
    /// The folder to write
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write over files that differ from the built-in ones
    #[arg(long)]
    force: bool,
}

#[derive(clap::Args)]
pub(crate) struct Check {
    /// The library's folder [default: the built-in library]
    #[arg(value_name = "DIR", env = "SENC_PRESLIB")]
    folder: Option<PathBuf>,
}

pub(super) fn export(Export { folder, force }: &Export, output: &mut Output) -> Outcome {
    let built_in = Files::built_in();
    let files: Vec<_> = built_in.iter().map(|(path, text)| (folder.join(path), text)).collect();
    let is_edited =
        |(path, text): &&(PathBuf, &str)| fs::read(path).is_ok_and(|it| it != text.as_bytes());
    if let Some((path, _)) = files.iter().find(is_edited).filter(|_| !force) {
        return Err(
            format!("{}: it holds edits, which only --force writes over", path.display()).into()
        );
    }
    for (path, text) in &files {
        (path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text)))
            .map_err(|cause| format!("{}: {cause}", path.display()))?;
    }
    match output.json {
        true => output.line(json!({ "folder": folder.to_string_lossy(), "files": files.len() })),
        false => output.line(format_args!("wrote {} files to {}", files.len(), folder.display())),
    }
}

pub(super) fn check(arguments: &Check, output: &mut Output) -> Outcome {
    let files = arguments.folder.as_deref().map_or_else(|| Ok(Files::default()), Files::read);
    let (errors, warnings) = match files.and_then(|it| {
        Ok(senc_preslib::internal::Rules::overridden(&it)
            .map(Library::with_rules)?
            .rules()
            .warnings(&it))
    }) {
        Ok(warnings) => (Vec::new(), warnings),
        Err(problems) => (problems.0, Vec::new()),
    };
    if output.json {
        let list = |problems: &[Problem]| -> Value {
            let item =
                |it: &Problem| json!({ "file": it.file, "line": it.line, "message": it.message });
            problems.iter().map(item).collect()
        };
        output.line(json!({ "errors": list(&errors), "warnings": list(&warnings) }))?;
    } else {
        errors.iter().try_for_each(|problem| output.line(format_args!("error: {problem}")))?;
        warnings.iter().try_for_each(|problem| output.line(format_args!("warning: {problem}")))?;
        output.line(format_args!("errors: {}, warnings: {}", errors.len(), warnings.len()))?;
    }
    if errors.is_empty() { Ok(()) } else { Err("the library cannot be used".into()) }
}
