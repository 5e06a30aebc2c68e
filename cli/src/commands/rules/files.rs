//! `senc rules export`, `import` and `check`.

use std::fs;
use std::path::{Path, PathBuf};

use senc_preslib::Problem;
use senc_preslib::internal::{Files, Rules};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::output::{self, Output};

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
pub(crate) struct Import {
    /// The IHO's digital presentation library
    #[arg(value_name = "FILE.dai")]
    file: PathBuf,
    /// The folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write over files that differ from the imported ones
    #[arg(long)]
    force: bool,
}

#[derive(clap::Args)]
pub(crate) struct Check {
    /// The library's folder, or a .dai file [default: the built-in library]
    #[arg(value_name = "DIR", env = "SENC_PRESLIB")]
    folder: Option<PathBuf>,
}

pub(super) fn export(Export { folder, force }: &Export, output: &mut Output) -> Outcome {
    let count = write(&Files::built_in(), folder, *force)?;
    match output.json {
        true => output.line(json!({ "folder": folder.to_string_lossy(), "files": count })),
        false => output.line(format_args!("wrote {count} files to {}", folder.display())),
    }
}

pub(super) fn import(Import { file, out, force }: &Import, output: &mut Output) -> Outcome {
    if file.is_dir() {
        return Err(format!("{}: it is a folder; name the .dai file", file.display()).into());
    }
    let files = Files::read(file)?;
    Rules::overridden(&files)?;
    let (count, omitted) = (write(&files, out, *force)?, files.omissions());
    let there = Files::read(out)?;
    for (path, _) in there.iter().filter(|it| files.get(it.0).is_none()) {
        let path = out.join(path);
        output::note(
            "warning",
            format_args!("{}: it is not from this import, and still counts", path.display()),
        );
    }
    if output.json {
        return output.line(
            json!({ "folder": out.to_string_lossy(), "files": count, "omitted": list(omitted) }),
        );
    }
    omitted.iter().try_for_each(|it| output.line(format_args!("not carried over: {it}")))?;
    let under = |folder| files.iter().filter(move |it| it.0.starts_with(folder));
    let rows =
        |start| under(start).flat_map(|it| it.1.lines()).filter(|it| !it.starts_with('#')).count();
    let [symbols, lines, patterns] =
        ["symbols/", "lines/", "patterns/"].map(|it| under(it).count());
    output.line(format_args!(
        "wrote {} colours, {} rows, {symbols} symbols, {lines} line styles and {patterns} patterns to {}",
        rows("colours"),
        rows("lookups/"),
        out.display()
    ))?;
    output.line("a .dai file holds no conditional procedures, so senc's own of edition 4.0 run")
}

/// Returns the number of files.
fn write(files: &Files, folder: &Path, force: bool) -> Outcome<usize> {
    let files: Vec<_> = files.iter().map(|(path, text)| (folder.join(path), text)).collect();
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
    Ok(files.len())
}

pub(super) fn check(Check { folder }: &Check, output: &mut Output) -> Outcome {
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    match folder.as_deref().map_or_else(|| Ok(Files::default()), Files::read) {
        Err(problems) => errors = problems.0,
        Ok(files) => {
            match Rules::overridden(&files) {
                Ok(rules) => warnings = rules.warnings(&files),
                Err(problems) => errors = problems.0,
            }
            warnings.extend(folder.iter().flat_map(|it| files.unread(it)));
        }
    }
    if output.json {
        output.line(json!({ "errors": list(&errors), "warnings": list(&warnings) }))?;
    } else {
        errors.iter().try_for_each(|problem| output.line(format_args!("error: {problem}")))?;
        warnings.iter().try_for_each(|problem| output.line(format_args!("warning: {problem}")))?;
        output.line(format_args!("errors: {}, warnings: {}", errors.len(), warnings.len()))?;
    }
    if errors.is_empty() { Ok(()) } else { Err("the library cannot be used".into()) }
}

fn list(problems: &[Problem]) -> Value {
    problems
        .iter()
        .map(|it| json!({ "file": it.file, "line": it.line, "message": it.message }))
        .collect()
}
