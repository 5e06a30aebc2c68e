//! A cell's warnings, summed up by kind so that their number stays small.

use std::collections::BTreeMap;
use std::fmt::Display;

/// How many cases of one kind are named.
const EXAMPLES: usize = 3;
/// Characters kept of each, since a case may quote the chart.
const EXAMPLE_LENGTH: usize = 100;

#[derive(Default)]
pub(crate) struct Warnings(BTreeMap<&'static str, (usize, Vec<String>)>);

impl Warnings {
    pub(crate) fn add(&mut self, kind: &'static str, case: impl Display) {
        let (count, examples) = self.0.entry(kind).or_default();
        *count += 1;
        if examples.len() < EXAMPLES {
            let example = case.to_string().chars().take(EXAMPLE_LENGTH).collect();
            if !examples.contains(&example) {
                examples.push(example);
            }
        }
    }

    pub(crate) fn into_lines(self) -> Vec<String> {
        let line = |(kind, (count, examples)): (_, (usize, Vec<String>))| {
            let listed = examples.join(", ");
            if count > examples.len() {
                format!("{kind}: {listed} ({count} in all)")
            } else {
                format!("{kind}: {listed}")
            }
        };
        self.0.into_iter().map(line).collect()
    }
}
