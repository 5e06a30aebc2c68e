//! `--config senc.toml`: each key stands for the long flag of that name, unless the command line or
//! a variable gives it. A table named after a command holds keys for that command alone.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};
use toml::{Table, Value};

use crate::failure::Outcome;

/// The id of the flag that names the file.
const CONFIG: &str = "config";

/// The arguments, with flags added for what the file sets.
pub(crate) fn expand(command: Command, mut arguments: Vec<OsString>) -> Outcome<Vec<OsString>> {
    // Required flags may be missing as yet. The real parse reports what else is wrong.
    let mut root = command.ignore_errors(true);
    let Ok(given) = root.try_get_matches_from_mut(&arguments) else { return Ok(arguments) };
    root.build();
    let chain: Vec<_> = std::iter::successors(Some((&root, &given)), |(command, given)| {
        let (name, given) = given.subcommand()?;
        Some((command.find_subcommand(name)?, given))
    })
    .collect();
    let Some(&(command, given)) = chain.last().filter(|_| chain.len() > 1) else {
        return Ok(arguments);
    };
    let Some(path) = given.get_one::<PathBuf>(CONFIG) else { return Ok(arguments) };
    let flags = read(path).and_then(|table| {
        check(&table, &root, "")?;
        // The innermost table has the last word.
        let mut keys = Table::new();
        let mut level = Some(&table);
        for next in chain.iter().skip(1).map(|(command, _)| command.get_name()).chain([""]) {
            let own = level.into_iter().flatten().filter(|(_, value)| !value.is_table());
            keys.extend(own.map(|(key, value)| (key.replace('_', "-"), value.clone())));
            level = level.and_then(|table| table.get(next)?.as_table());
        }
        flags(&keys, command, given)
    });
    let flags = flags.map_err(|cause| format!("{}: {cause}", path.display()))?;
    let end = arguments.iter().position(|argument| argument == "--").unwrap_or(arguments.len());
    arguments.splice(end..end, flags.into_iter().map(OsString::from));
    Ok(arguments)
}

fn read(path: &Path) -> Outcome<Table> {
    let text = std::fs::read_to_string(path)?;
    // The parser's own message quotes the line, which may hold a secret.
    text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        format!("line {}: {}", before.matches('\n').count() + 1, error.message()).into()
    })
}

/// Names all keys that no command under this table takes.
fn check(table: &Table, command: &Command, prefix: &str) -> Outcome {
    let mut unknown = Vec::new();
    for (key, value) in table {
        match (value, command.find_subcommand(key)) {
            (Value::Table(inner), Some(command)) => {
                check(inner, command, &format!("{prefix}{key}."))?
            }
            _ if !value.is_table() && takes(command, &key.replace('_', "-")) => {}
            _ => unknown.push(format!("`{prefix}{key}`")),
        }
    }
    match unknown.is_empty() {
        true => Ok(()),
        false => {
            Err(format!("unknown key {}: keys are the long flags of `--help`", unknown.join(", "))
                .into())
        }
    }
}

fn takes(command: &Command, key: &str) -> bool {
    flag(command, key).is_some() || command.get_subcommands().any(|command| takes(command, key))
}

fn flag<'a>(command: &'a Command, key: &str) -> Option<&'a Arg> {
    let settable = |flag: &&Arg| {
        let action = flag.get_action();
        flag.get_id() != CONFIG && (action.takes_values() || matches!(action, ArgAction::SetTrue))
    };
    command.get_arguments().filter(settable).find(|flag| flag.get_long() == Some(key))
}

fn flags(keys: &Table, command: &Command, given: &ArgMatches) -> Outcome<Vec<String>> {
    let is_given = |flag: &Arg| {
        given.value_source(flag.get_id().as_str()).is_some_and(|it| it != ValueSource::DefaultValue)
    };
    let rivals = |a: &Arg, b: &Arg| command.get_arg_conflicts_with(a).contains(&b);
    let mut flags = Vec::new();
    for (key, value) in keys {
        let Some(flag) = flag(command, key) else { continue };
        let mut others = command.get_arguments().filter(|other| is_given(other));
        if others.any(|other| other == flag || rivals(flag, other) || rivals(other, flag)) {
            continue;
        }
        match (flag.get_action(), value) {
            (ArgAction::SetTrue, Value::Boolean(on)) => {
                flags.extend(on.then(|| format!("--{key}")))
            }
            (ArgAction::SetTrue, _) => return Err(format!("`{key}` must be true or false").into()),
            (ArgAction::Append, Value::Array(items)) => {
                flags.extend(items.iter().map(|item| format!("--{key}={}", text(item))));
            }
            _ => flags.push(format!("--{key}={}", text(value))),
        }
    }
    Ok(flags)
}

/// A value as it is written after a flag.
fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Boolean(on) => if *on { "on" } else { "off" }.into(),
        Value::Array(items) => Vec::from_iter(items.iter().map(text)).join(","),
        Value::Datetime(date) => date.to_string(),
        other => other.to_string(),
    }
}
