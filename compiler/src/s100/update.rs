//! Applying an update to the records of a cell.

use std::collections::BTreeMap;

use super::Instruction::{Delete, Insert, Modify};
use super::{Association, Attribute, Control, Dataset, Key, Kind, Part, Record, Segment, State};
use crate::{Fault, limits};

impl<'a> State<'a> {
    /// From a base.
    pub fn new(base: Dataset<'a>) -> Result<Self, Fault> {
        let Dataset { identity, sounding_datum, mut records } = base;
        // Records are large, and this moves each once.
        records.sort_by_cached_key(|it| it.key);
        if let Some([twin, _]) = records.array_windows().find(|[one, next]| one.key == next.key) {
            return Err(Fault::new(format!("it has {} twice", twin.key)));
        }
        if let Some(change) = records.iter().find(|it| it.instruction != Insert) {
            return Err(Fault::new(format!(
                "it is a base, and changes {} as an update would",
                change.key
            )));
        }
        Ok(Self {
            identity,
            sounding_datum,
            records: records.into_iter().map(|it| (it.key, it)).collect(),
        })
    }

    /// If any of it does not fit, nothing changes.
    pub fn apply(&mut self, update: Dataset<'a>) -> Result<(), Fault> {
        // `None` for what is deleted. One file can change a record several times.
        let mut staged = BTreeMap::<Key, Option<Record>>::new();
        let mut effort = Effort(limits::UPDATE_STEPS);
        for change in update.records {
            let key = change.key;
            let held = staged.entry(key).or_insert_with(|| self.records.get(&key).cloned());
            let changed = changed(held.take(), change, &mut effort);
            *held = changed.map_err(|cause| Fault::new(format!("{key}: {cause}")))?;
        }
        self.check_pointers(&staged)?;
        for (key, record) in staged {
            match record {
                Some(record) => self.records.insert(key, record),
                None => self.records.remove(&key),
            };
        }
        self.identity.revision = update.identity.revision;
        self.identity.issued = update.identity.issued;
        Ok(())
    }

    /// An update for other records than these would leave features without their shapes.
    fn check_pointers(&self, staged: &BTreeMap<Key, Option<Record>>) -> Result<(), Fault> {
        let is_there =
            |key| staged.get(key).map_or_else(|| self.records.contains_key(key), Option::is_some);
        let deletes = staged.iter().any(|(key, it)| it.is_none() && key.kind != Kind::Feature);
        let untouched = self
            .records
            .values()
            .take_while(|_| deletes)
            .filter(|it| !staged.contains_key(&it.key));
        // A curve has its ends among its own coordinates.
        for record in
            staged.values().flatten().chain(untouched).filter(|it| it.key.kind != Kind::Curve)
        {
            let pointed_there = |target| {
                self.records
                    .get(&record.key)
                    .is_some_and(|old| old.parts.iter().any(|it| it.target == target))
            };
            let was_lost = |target| !self.records.contains_key(&target) && pointed_there(target);
            if let Some(Part { target, .. }) =
                record.parts.iter().find(|it| !is_there(&it.target) && !was_lost(it.target))
            {
                return Err(Fault::new(format!(
                    "{} would point to {target}, which the cell lacks",
                    record.key
                )));
            }
        }
        Ok(())
    }
}

/// The items that an update may still search through or move.
struct Effort(usize);

impl Effort {
    fn spend(&mut self, items: usize) -> Result<(), Fault> {
        let over = || {
            Fault::new(format!("the update is over the limit of {} steps", limits::UPDATE_STEPS))
        };
        self.0.checked_sub(items).map(|left| self.0 = left).ok_or_else(over)
    }
}

fn changed<'a>(
    held: Option<Record<'a>>,
    change: Record<'a>,
    effort: &mut Effort,
) -> Result<Option<Record<'a>>, Fault> {
    let mut record = match (held, change.instruction) {
        (None, Insert) => return Ok(Some(change)),
        (Some(_), Insert) => return Err(Fault::new("it is inserted, and the cell has it already")),
        (None, _) => return Err(Fault::new("it is changed, and the cell lacks it")),
        (Some(record), _) => record,
    };
    // Some producers delete a record without giving its version.
    let is_unstated = change.version == 0 && change.instruction == Delete;
    if u32::from(change.version) != u32::from(record.version) + 1 && !is_unstated {
        let (new, old) = (change.version, record.version);
        return Err(Fault::new(format!(
            "it is brought to version {new}, and the cell has version {old}"
        )));
    }
    if change.instruction == Delete && change.foid.is_some_and(|it| Some(it) != record.foid) {
        return Err(Fault::new("the cell has another feature under that number"));
    }
    if change.instruction == Delete {
        return Ok(None);
    }
    (record.version, record.foid) = (change.version, change.foid.or(record.foid));
    change_attributes(&mut record.attributes, change.attributes, effort)?;
    for association in change.associations {
        change_association(&mut record.associations, association, effort)?;
    }
    change_parts(&mut record.masks, change.masks, effort)?;
    match (record.key.kind, change.control) {
        (Kind::Feature | Kind::Surface, _) => {
            change_parts(&mut record.parts, change.parts, effort)?
        }
        (Kind::CompositeCurve, Some(control)) => {
            splice(&mut record.parts, control, change.parts, effort)?
        }
        _ if !change.parts.is_empty() => record.parts = change.parts,
        _ => {}
    }
    let control = change.control.filter(|_| record.key.kind == Kind::Curve);
    change_segments(&mut record.segments, control, change.segments, effort)?;
    Ok(Some(record))
}

/// Each instruction counts siblings as those before it have left them.
fn change_attributes<'a>(
    held: &mut Vec<Attribute<'a>>,
    changes: Vec<Attribute<'a>>,
    effort: &mut Effort,
) -> Result<(), Fault> {
    for change in changes {
        effort.spend(held.len())?;
        let namesakes = || (0..held.len()).filter(|it| held[*it].name == change.name);
        let place = namesakes().nth(usize::from(change.index.saturating_sub(1)));
        match (place, change.instruction) {
            (_, Insert) => {
                let after_the_last = namesakes().next_back().map_or(held.len(), |it| it + 1);
                held.insert(place.unwrap_or(after_the_last), change);
            }
            (None, _) => {
                let Attribute { name, index, .. } = change;
                return Err(Fault::new(format!(
                    "its attribute {name} {index} is changed, and it lacks that"
                )));
            }
            (Some(place), Delete) => drop(held.remove(place)),
            (Some(place), Modify) => {
                held[place].value = change.value;
                change_attributes(&mut held[place].children, change.children, effort)?;
            }
        }
    }
    Ok(())
}

fn change_association<'a>(
    held: &mut Vec<Association<'a>>,
    change: Association<'a>,
    effort: &mut Effort,
) -> Result<(), Fault> {
    effort.spend(held.len())?;
    let place = held.iter().position(|it| it.target == change.target && it.name == change.name);
    match (place, change.instruction) {
        (_, Insert) => held.push(change),
        (None, _) => {
            return Err(Fault::new(format!("it has no association with {}", change.target)));
        }
        (Some(place), Delete) => drop(held.remove(place)),
        (Some(place), Modify) => {
            change_attributes(&mut held[place].attributes, change.attributes, effort)?
        }
    }
    Ok(())
}

/// By what they point to.
fn change_parts(
    held: &mut Vec<Part>,
    changes: Vec<Part>,
    effort: &mut Effort,
) -> Result<(), Fault> {
    for change in changes {
        effort.spend(held.len())?;
        let exact =
            held.iter().position(|it| (it.target, it.scales) == (change.target, change.scales));
        match (
            exact.or_else(|| held.iter().position(|it| it.target == change.target)),
            change.instruction,
        ) {
            (_, Insert) => held.push(change),
            (None, _) => return Err(Fault::new(format!("it does not point to {}", change.target))),
            (Some(place), Delete) => drop(held.remove(place)),
            (Some(place), Modify) => held[place] = Part { instruction: Insert, ..change },
        }
    }
    Ok(())
}

fn change_segments(
    held: &mut Vec<Segment>,
    control: Option<Control>,
    changes: Vec<Segment>,
    effort: &mut Effort,
) -> Result<(), Fault> {
    if let Some(control) = control.filter(|it| it.instruction != Modify) {
        return splice(held, control, changes, effort);
    }
    let first = control.map_or(Some(0), |it| usize::from(it.index).checked_sub(1));
    let segments = first.and_then(|first| held.get_mut(first..first + changes.len()));
    let segments = segments.ok_or_else(|| Fault::new("it lacks a segment that is changed"))?;
    for (segment, change) in segments.iter_mut().zip(changes) {
        match change.control {
            Some(control) => splice(&mut segment.vertices, control, change.vertices, effort)?,
            None if change.vertices.is_empty() => {}
            None => segment.vertices = change.vertices,
        }
    }
    Ok(())
}

fn splice<T>(
    held: &mut Vec<T>,
    control: Control,
    items: Vec<T>,
    effort: &mut Effort,
) -> Result<(), Fault> {
    effort.spend(held.len())?;
    let Control { instruction, index, count } = control;
    let (start, count) = (usize::from(index).wrapping_sub(1), usize::from(count));
    let (taken, given) = (
        if instruction == Insert { 0 } else { count },
        if instruction == Delete { 0 } else { count },
    );
    if start.saturating_add(taken) > held.len() || items.len() != given {
        return Err(Fault::new(format!(
            "a change of {count} items from number {index} does not fit: it has {}, and {} are given",
            held.len(),
            items.len()
        )));
    }
    held.splice(start..start + taken, items);
    Ok(())
}
