//! A comparison as a page, as JSON and as JUnit XML.

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::samples::{self, ROLES, Sample};
use super::{Change, Diff, Heading};
use crate::error::write;
use crate::markup::escaped;
use crate::{Error, junit};

/// The instructions of a feature with thousands of soundings are cut to this many lines.
const MOST_LINES: usize = 12;

const HEAD: &str = "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
    <meta name=\"viewport\" content=\"width=device-width\">\n<title>senc diff</title>\n<style>\n\
    body { font: 15px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 60em; padding: 0 1em }\n\
    td, th { padding: .2em 1em .2em 0; text-align: left } h2 { font-size: 1.1em; margin-top: 2.5em }\n\
    figure { display: inline-block; margin: 0 .5em .5em 0 } pre { overflow-x: auto }\n\
    del, ins { text-decoration: none } del { background: #fdd } ins { background: #dfd }\n</style>\n";

impl Diff {
    /// Writes `index.html`, `diff.json`, `junit.xml` and pictures of up to `samples` features of
    /// each change, and returns the JSON.
    pub fn write(&self, folder: &Path, samples: usize) -> Result<Value, Error> {
        samples::remove_old(folder)?;
        let draw = |group: usize| {
            let changes = &self.groups[group].1;
            let count = samples.min(changes.len());
            let drawn = (0..count).map(|turn| {
                let name = format!("{}-{}", group + 1, turn + 1);
                self.sample(&changes[turn * changes.len() / count], folder, &name)
            });
            drawn.filter_map(Result::transpose).collect::<Result<Vec<_>, _>>()
        };
        let drawn =
            (0..self.groups.len()).into_par_iter().map(draw).collect::<Result<Vec<_>, _>>()?;
        let report = self.to_json(&drawn);
        write(&folder.join("index.html"), self.page(&drawn))?;
        write(&folder.join("junit.xml"), self.junit())?;
        write(&folder.join("diff.json"), format!("{report}\n"))?;
        Ok(report)
    }

    /// A line for each change, and the totals.
    pub fn summary(&self) -> Vec<String> {
        let groups =
            self.groups.iter().map(|(it, changes)| format!("{:>7}  {}", changes.len(), it.title()));
        groups.chain(self.totals()).collect()
    }

    fn totals(&self) -> Vec<String> {
        let list =
            |title: &str, names: String| (!names.is_empty()).then(|| format!("{title}: {names}"));
        let omissions = self.omissions().into_iter().map(|it| format!("not carried over: {it}"));
        let mut lines = Vec::from_iter(omissions);
        lines.extend(list("settings that differ", self.settings.join(", ")));
        lines.extend(list("changed, but not on these charts", self.unseen().join(", ")));
        lines.push(match (self.is_empty(), lines.is_empty()) {
            (true, true) => "no difference".into(),
            (true, false) => "no difference on these charts, but see above".into(),
            (false, _) => format!("features that differ: {}", self.feature_count()),
        });
        lines
    }

    fn feature_count(&self) -> usize {
        let changes = self.groups.iter().flat_map(|(_, changes)| changes);
        changes.map(|change| (&change.cell, change.rcid)).collect::<BTreeSet<_>>().len()
    }

    fn to_json(&self, drawn: &[Vec<Sample>]) -> Value {
        let sample = |Sample { change, centre, zoom, pixels, files }: &Sample| {
            json!({
                "cell": change.cell, "rcid": change.rcid, "center": centre, "zoom": zoom,
                "before": change.looks[0], "after": change.looks[1], "pixels": pixels, "pictures": files,
            })
        };
        let groups = self.groups.iter().zip(drawn).map(|((heading, changes), samples)| {
            let features = changes.iter().map(|it| json!({ "cell": it.cell, "rcid": it.rcid }));
            json!({
                "kind": heading.kind, "rule": heading.rule, "class": heading.class, "count": changes.len(),
                "samples": samples.iter().map(sample).collect::<Value>(),
                "features": features.collect::<Value>(),
            })
        });
        json!({
            "differs": !self.is_empty(),
            "features": self.feature_count(),
            "settings": self.settings,
            "unseen": self.unseen(),
            "omitted": self.omissions(),
            "changes": groups.collect::<Value>(),
        })
    }

    fn junit(&self) -> String {
        let groups = self.groups.iter().map(|(heading, changes)| {
            let count = format!("features that differ: {}", changes.len());
            let lines =
                changed_lines(&changes[0]).into_iter().map(|(sign, line)| format!("{sign} {line}"));
            (heading.title(), [count].into_iter().chain(lines).collect())
        });
        let overall = (
            "the chart is unchanged".to_owned(),
            if self.is_empty() { Vec::new() } else { self.totals() },
        );
        let tests: Vec<(String, Vec<String>)> = [overall].into_iter().chain(groups).collect();
        junit::document(
            "senc diff",
            &Vec::from_iter(tests.iter().map(|(name, it)| (name.as_str(), &it[..]))),
        )
    }

    fn page(&self, drawn: &[Vec<Sample>]) -> String {
        let totals = self.totals().into_iter().map(|line| format!("<p>{}</p>\n", escaped(&line)));
        let (mut rows, mut sections) = (String::new(), String::new());
        for (number, ((heading, changes), samples)) in (1..).zip(self.groups.iter().zip(drawn)) {
            let (count, class, rule) =
                (changes.len(), escaped(&heading.class), escaped(&heading.rule));
            rows += &format!(
                "<tr><td>{count}<td>{class}<td>{}<td><a href=\"#c{number}\">{rule}</a>\n",
                heading.kind
            );
            sections +=
                &format!("<h2 id=\"c{number}\">{} ({count})</h2>\n", escaped(&heading.title()));
            sections.extend(samples.iter().map(figures));
        }
        if !rows.is_empty() {
            rows =
                format!("<table>\n<tr><th>Features<th>Class<th>Change<th>Rule\n{rows}</table>\n");
        }
        format!(
            "{HEAD}<h1>What changes on the chart</h1>\n{}{rows}{sections}</html>\n",
            totals.collect::<String>()
        )
    }
}

impl Heading {
    fn title(&self) -> String {
        format!("{}, {}: {}", self.class, self.kind, self.rule)
    }
}

fn figures(
    Sample { change, centre: [longitude, latitude], zoom, pixels, files }: &Sample,
) -> String {
    let lines = changed_lines(change).into_iter().map(|(sign, line)| {
        let tag = if sign == '-' { "del" } else { "ins" };
        format!("<{tag}>{sign} {}</{tag}>\n", escaped(line))
    });
    let pictures = files.iter().zip(ROLES).map(|(file, role)| {
        format!("<figure><img src=\"{file}\" alt=\"{role}\" loading=\"lazy\"><figcaption>{role}</figcaption></figure>\n")
    });
    format!(
        "<p>{} {} at {longitude:.5},{latitude:.5}, zoom {zoom}: {pixels} pixels differ</p>\n<pre>{}</pre>\n{}",
        escaped(&change.cell),
        change.rcid,
        lines.collect::<String>(),
        pictures.collect::<String>(),
    )
}

/// The instructions that only one side has, or all of them if only their order changed.
fn changed_lines(change: &Change) -> Vec<(char, &str)> {
    let [before, after] = &change.looks;
    let sets = [before, after].map(|lines| lines.iter().collect::<BTreeSet<_>>());
    let is_reordered = before != after && sets[0] == sets[1];
    let mut lines = Vec::new();
    for (sign, own, other) in [('-', before, &sets[1]), ('+', after, &sets[0])] {
        let odd = own.iter().filter(|line| is_reordered || !other.contains(line));
        lines.extend(odd.take(MOST_LINES).map(|line| (sign, line.as_str())));
    }
    lines
}
