//! Keeping the feature and information records in their own words.

use rustc_hash::FxHashMap;
use senc_model::FeatureId;
use senc_model::s100::{self as kept, Code, Content, Dictionary, Node, Records, Target};

use super::{Translation, place_of};
use crate::s100::{Attribute, Kind, Record, State};
use crate::warnings::Warnings;

/// `starts` are the places of each translation's first feature in the cell.
pub(super) fn keep(
    dictionary: &Dictionary,
    state: &State,
    (all, starts): (&[Translation], &[usize]),
    warnings: &mut Warnings,
) -> Records {
    let information =
        Vec::from_iter(state.records.values().take_while(|it| it.key.kind == Kind::Information));
    let mut keeper = Keeper {
        dictionary,
        all,
        information: &information,
        codes: FxHashMap::default(),
        names: Vec::new(),
        warnings,
    };
    let features = all.iter().zip(starts).map(|(it, start)| {
        let translations = (*start..start + it.features.len()).map(FeatureId::new).collect();
        kept::Record { translations, ..keeper.record(it.record) }
    });
    let features = features.collect();
    let information = information.iter().map(|it| keeper.record(it)).collect();
    Records { names: keeper.names, features, information }
}

struct Keeper<'k, 's> {
    dictionary: &'k Dictionary,
    all: &'k [Translation<'s>],
    information: &'k [&'s Record<'s>],
    codes: FxHashMap<&'s str, Code>,
    names: Vec<Box<str>>,
    warnings: &'k mut Warnings,
}

impl<'s> Keeper<'_, 's> {
    fn code(&mut self, name: &'s str) -> Code {
        *self.codes.entry(name).or_insert_with(|| {
            self.names.push(name.into());
            Code(self.names.len() as u32 - 1)
        })
    }

    fn record(&mut self, record: &'s Record<'s>) -> kept::Record {
        let associations = record.associations.iter().filter_map(|it| {
            let information =
                || self.information.binary_search_by_key(&it.target, |it| it.key).ok();
            let feature = place_of(self.all, it.target).map(|it| Target::Feature(it as u32));
            let Some(target) =
                feature.or_else(|| information().map(|it| Target::Information(it as u32)))
            else {
                self.warnings
                    .add("associations with records that the cell lacks are dropped", record.key);
                return None;
            };
            let (kind, role) = (self.code(&it.name), self.code(&it.role));
            Some(kept::Association { kind, role, target, attributes: self.tree(&it.attributes) })
        });
        kept::Record {
            associations: associations.collect(),
            rcid: record.key.id,
            foid: record.foid,
            kind: self.code(&record.kind),
            attributes: self.tree(&record.attributes),
            translations: Box::default(),
        }
    }

    fn tree(&mut self, attributes: &'s [Attribute<'s>]) -> Box<[Node]> {
        let mut nodes = Vec::with_capacity(attributes.len());
        self.add(&mut nodes, None, attributes);
        nodes.into()
    }

    fn add(&mut self, nodes: &mut Vec<Node>, parent: Option<u32>, attributes: &'s [Attribute<'s>]) {
        for it in attributes {
            let kind = self.dictionary.term(&it.name).map(|it| it.kind);
            if kind.is_none() {
                self.warnings.add("unknown attributes are kept by name", &it.name);
            }
            let content = match &*it.value {
                _ if !it.children.is_empty() => Content::Complex,
                "" if kind == Some(kept::Kind::Complex) => Content::Complex,
                "" => Content::Unknown,
                value => Content::Simple(value.into()),
            };
            nodes.push(Node { code: self.code(&it.name), parent, content });
            self.add(nodes, Some(nodes.len() as u32 - 1), &it.children);
        }
    }
}
