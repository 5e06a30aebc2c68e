//! Applying an update file to a cell's records (S-57 Part 3, clause 8).

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{
    AttributeTexts, Control, Dataset, Fault, FeatureRecord, Instruction, Item, Name, Packed,
    REMOVE_ATTRIBUTE, VectorRecord,
};

impl<'a> Dataset<'a> {
    /// Applies the next update of this edition: all of it or, after a fault, none of it.
    pub fn apply(&mut self, update: Dataset<'a>) -> Result<(), Fault> {
        let (now, next) = (self.identity.revision, update.identity.revision);
        if next.edition != now.edition || next.update.checked_sub(1) != Some(now.update) {
            return Err(Fault::new(format!("it is {next}, which does not follow {now}")));
        }
        let vectors = Staged::new(&self.vectors, update.vectors)?;
        let features = Staged::new(&self.features, update.features)?;
        vectors.commit(&mut self.vectors);
        features.commit(&mut self.features);
        self.identity.revision = next;
        if !update.identity.issued.is_empty() {
            self.identity.issued = update.identity.issued;
        }
        Ok(())
    }
}

trait Updatable: Clone {
    /// Its name, its version and its instruction.
    fn head(&self) -> (Name, u16, Instruction);
    fn modify(&mut self, change: Self) -> Result<(), Fault>;
}

/// The records that an update touches, as they will be. `None` is a record that does not exist.
struct Staged<R> {
    records: FxHashMap<Name, Option<R>>,
    inserted: Vec<Name>,
}

impl<R: Updatable> Staged<R> {
    fn new(current: &[R], changes: Vec<R>) -> Result<Self, Fault> {
        let records = changes.iter().map(|change| (change.head().0, None)).collect();
        let mut staged = Self { records, inserted: Vec::new() };
        for record in current {
            if let Some(slot) = staged.records.get_mut(&record.head().0) {
                *slot = Some(record.clone());
            }
        }
        for change in changes {
            let name = change.head().0;
            staged.add(change).map_err(|cause| Fault::new(format!("{name}: {cause}")))?;
        }
        Ok(staged)
    }

    fn add(&mut self, change: R) -> Result<(), Fault> {
        let (name, version, instruction) = change.head();
        let slot = self.records.entry(name).or_default();
        match (instruction, &mut *slot) {
            (Instruction::Insert, Some(_)) => return Err(Fault::new("it is inserted, but exists")),
            (Instruction::Insert, None) => {
                self.inserted.push(name);
                *slot = Some(change);
            }
            (_, None) => return Err(Fault::new("it is changed or deleted, but does not exist")),
            (_, Some(record)) if version != record.head().1.wrapping_add(1) => {
                let old = record.head().1;
                return Err(Fault::new(format!(
                    "record version {version} does not follow version {old}"
                )));
            }
            (Instruction::Delete, Some(_)) => *slot = None,
            (Instruction::Modify, Some(record)) => record.modify(change)?,
        }
        Ok(())
    }

    fn commit(mut self, current: &mut Vec<R>) {
        current.retain_mut(|record| match self.records.remove(&record.head().0) {
            Some(staged) => staged.map(|staged| *record = staged).is_some(),
            None => true,
        });
        current.extend(self.inserted.iter().filter_map(|name| self.records.remove(name)?));
    }
}

impl Updatable for VectorRecord<'_> {
    fn head(&self) -> (Name, u16, Instruction) {
        (self.name, self.version, self.instruction)
    }

    fn modify(&mut self, change: Self) -> Result<(), Fault> {
        self.version = change.version;
        merge(&mut self.attributes, change.attributes);
        edit("VRPC", &mut self.nodes, change.node_control, &change.nodes)?;
        let control = change.coordinate_control;
        match (self.soundings.len() + change.soundings.len(), change.positions.len()) {
            (0, _) => edit("SGCC", &mut self.positions, control, &change.positions),
            (_, 0) if self.positions.is_empty() => {
                edit("SGCC", &mut self.soundings, control, &change.soundings)
            }
            _ => Err(Fault::new("it mixes 2-D and 3-D coordinates")),
        }
    }
}

impl Updatable for FeatureRecord<'_> {
    fn head(&self) -> (Name, u16, Instruction) {
        (Name { kind: Name::FEATURE, id: self.id }, self.version, self.instruction)
    }

    fn modify(&mut self, change: Self) -> Result<(), Fault> {
        self.version = change.version;
        merge(&mut self.attributes, change.attributes);
        merge(&mut self.national, change.national);
        let (held, given) = (self.relations.len(), change.relations.len());
        let range = replaced("FFPC", change.relation_control, held, given)?;
        self.relations.splice(range, change.relations);
        edit("FSPC", &mut self.spatials, change.spatial_control, &change.spatials)
    }
}

fn merge<'a>(attributes: &mut AttributeTexts<'a>, changes: AttributeTexts<'a>) {
    for (attribute, value) in changes {
        if value == REMOVE_ATTRIBUTE {
            attributes.retain(|(held, _)| *held != attribute);
        } else if let Some((_, held)) = attributes.iter_mut().find(|(held, _)| *held == attribute) {
            *held = value;
        } else {
            attributes.push((attribute, value));
        }
    }
}

fn edit<'a, T: Item>(
    field: &str,
    items: &mut Packed<'a, T>,
    control: Option<Control>,
    given: &Packed<'a, T>,
) -> Result<(), Fault> {
    items.replace(replaced(field, control, items.len(), given.len())?, given);
    Ok(())
}

/// The range of the `held` items whose place the `given` ones take.
fn replaced(
    field: &str,
    control: Option<Control>,
    held: usize,
    given: usize,
) -> Result<Range<usize>, Fault> {
    let Some(Control { instruction, index, count }) = control else {
        // Without a control field, only filling an empty list or moving a node has one meaning.
        return match (held, given) {
            (_, 0) => Ok(0..0),
            (0, _) | (1, 1) => Ok(0..held),
            _ => Err(Fault::new(format!(
                "it brings {given} items without the {field} field that places them"
            ))),
        };
    };
    let count = usize::from(count);
    let (removed, added) = match instruction {
        Instruction::Insert => (0, count),
        Instruction::Delete => (count, 0),
        Instruction::Modify => (count, count),
    };
    if given != added {
        return Err(Fault::new(format!("{field} calls for {added} items, and {given} follow")));
    }
    let start = usize::from(index).checked_sub(1).filter(|start| start + removed <= held);
    let outside = || format!("{field} addresses {count} items from index {index}, of {held}");
    start.map(|start| start..start + removed).ok_or_else(|| Fault::new(outside()))
}
