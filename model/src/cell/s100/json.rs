//! S-100 records as JSON, under their own names.

use serde_json::{Map, Value as Json, json};

use super::{Branch, Dictionary, Kind, Record, Records, Target};

impl Records {
    /// Its `type`, its `attributes` and its `associations`. An information type has no feature of its
    /// own, so an association brings its attributes along.
    pub fn to_json(&self, dictionary: &Dictionary, record: &Record) -> Map<String, Json> {
        let associations = record.associations.iter().map(|it| {
            let target = self.target(it.target);
            let mut all = json!({
                "association": self.name(it.kind),
                "role": self.name(it.role),
                "type": self.name(target.kind),
                "rcid": target.rcid,
            });
            if let Target::Information(_) = it.target {
                all["information"] = tree(dictionary, self.tree(&target.attributes));
            }
            if !it.attributes.is_empty() {
                all["attributes"] = tree(dictionary, self.tree(&it.attributes));
            }
            all
        });
        let members = [
            ("type", self.name(record.kind).into()),
            ("attributes", tree(dictionary, self.tree(&record.attributes))),
            ("associations", associations.collect()),
        ];
        members.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }
}

/// An attribute that can repeat is always an array.
fn tree(dictionary: &Dictionary, branches: Vec<Branch>) -> Json {
    let mut lists: Vec<(&str, Vec<Json>)> = Vec::new();
    let mut places = rustc_hash::FxHashMap::default();
    for branch in branches {
        let place = *places.entry(branch.name).or_insert_with(|| {
            lists.push((branch.name, Vec::new()));
            lists.len() - 1
        });
        lists[place].1.push(value(dictionary, branch));
    }
    let members = lists.into_iter().map(|(name, mut values)| {
        let is_list = values.len() > 1 || dictionary.term(name).is_some_and(|it| it.is_list);
        (name, if is_list { values.into() } else { values.remove(0) })
    });
    Json::Object(members.map(|(name, value)| (name.to_owned(), value)).collect())
}

/// What does not fit its kind stays text.
fn value(dictionary: &Dictionary, branch: Branch) -> Json {
    let term = dictionary.term(branch.name);
    let Some(text) = branch.text else {
        return if branch.is_complex { tree(dictionary, branch.children) } else { Json::Null };
    };
    match term.and_then(|it| Some((it.kind, it.number(text)?))) {
        Some((Kind::Flag, number)) => (number != 0.0).into(),
        Some((Kind::Choice | Kind::Integer, number)) if number.fract() == 0.0 => {
            (number as i64).into()
        }
        Some((_, number)) => number.into(),
        None => text.into(),
    }
}
