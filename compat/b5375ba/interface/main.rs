//! Holds the `senc` binary against what release b5375ba did. Never edit it: see compat/README.md.
//!
//! Each file in `recorded/` is a list of steps, which `session.rs` carries out. The indented lines
//! under a step are facts about the release's answer, and each must still be true.

#![allow(warnings, reason = "a later lint or deprecation must not force an edit")]

mod facts;
mod session;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::session::Session;

type Facts = BTreeSet<String>;
type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn release_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../compat/b5375ba")
}

fn new_session() -> Outcome<Session> {
    let program = env::var_os("COMPAT_SENC").unwrap_or(env!("CARGO_BIN_EXE_senc").into());
    Session::new(fs::canonicalize(program)?, &release_folder().join("charts"))
}

/// Each step, or comment, with the facts under it.
fn steps(script: &str) -> Vec<(&str, Vec<&str>)> {
    let mut steps: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in script.lines() {
        match (line.strip_prefix("  "), steps.last_mut()) {
            (Some(fact), Some((_, facts))) => facts.push(fact),
            _ => steps.push((line, Vec::new())),
        }
    }
    steps
}

/// The recorded facts that no longer hold. A fact holds if one that is found starts with its words.
fn broken(script: &str) -> Outcome<Vec<String>> {
    let (mut session, mut broken) = (new_session()?, Vec::new());
    for (step, recorded) in steps(script) {
        let found = session.run(step).map_err(|cause| format!("{step}: {cause}"))?;
        for fact in recorded {
            let start = format!("{fact} ");
            if !found.iter().any(|it| it == fact || it.starts_with(&start)) {
                broken.push(format!("{step}: no longer `{fact}`"));
            }
        }
    }
    Ok(broken)
}

fn record(script: &str) -> Outcome<String> {
    let (mut session, mut text) = (new_session()?, String::new());
    for (step, _) in steps(script) {
        text += &format!("{step}\n");
        text.extend(session.run(step)?.iter().map(|fact| format!("  {fact}\n")));
    }
    Ok(text)
}

fn check(name: &str) -> Outcome {
    let script = fs::read_to_string(release_folder().join("recorded").join(name))?;
    if let Some(folder) = env::var_os("COMPAT_RECORD_INTO") {
        fs::write(Path::new(&folder).join(name), record(&script)?)?;
    }
    let broken = broken(&script)?;
    assert!(broken.is_empty(), "{}", broken.join("\n"));
    Ok(())
}

#[test]
fn every_flag_variable_and_config_key_remains() -> Outcome {
    check("options.txt")
}

#[test]
fn every_command_still_works() -> Outcome {
    check("commands.txt")
}

#[test]
fn every_setting_still_takes_its_values() -> Outcome {
    check("settings.txt")
}

#[test]
fn every_route_still_answers_with_its_fields() -> Outcome {
    check("routes.txt")
}

#[test]
fn a_lost_flag_field_or_type_is_noticed() -> Outcome {
    let script = "senc gc --help\n  flag --keep\n  flag --kee\n\
                  senc rules check --json\n  exit 0\n  json . object\n  json . array\n  json .gone";
    let expected = [
        "senc gc --help: no longer `flag --kee`",
        "senc rules check --json: no longer `json . array`",
        "senc rules check --json: no longer `json .gone`",
    ];
    assert_eq!(broken(script)?, expected);
    Ok(())
}
