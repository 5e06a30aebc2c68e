//! The update records that lead from one state of a written chart to the next.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    AttributeTexts, Control, Dataset, Fault, FeatureRecord, Instruction, REMOVE_ATTRIBUTE,
    VectorRecord,
};

impl<'a> Dataset<'a> {
    /// The update that gives these records the content of `new`. A node or an edge that keeps its
    /// name must keep its content.
    pub fn update_to(&self, new: Dataset<'a>) -> Result<Self, Fault> {
        let mut update = Self { identity: new.identity, ..Self::default() };
        let mut gone: FxHashSet<_> = self.vectors.iter().map(|record| record.name).collect();
        update.vectors.extend(new.vectors.into_iter().filter(|record| !gone.remove(&record.name)));
        // Edges go before the nodes that they end on.
        let deleted = self.vectors.iter().rev().filter(|record| gone.contains(&record.name));
        update.vectors.extend(deleted.map(|record| VectorRecord {
            name: record.name,
            version: record.version.wrapping_add(1),
            instruction: Instruction::Delete,
            ..VectorRecord::default()
        }));
        let mut gone: FxHashMap<_, _> =
            self.features.iter().map(|record| (record.id, record)).collect();
        for record in new.features {
            match gone.remove(&record.id) {
                Some(old) => update.features.extend(modifications(old, &record)?),
                None => update.features.push(record),
            }
        }
        let deleted = self.features.iter().filter(|record| gone.contains_key(&record.id));
        update.features.extend(deleted.map(|record| successor(record, 1, Instruction::Delete)));
        Ok(update)
    }
}

fn successor<'a>(record: &FeatureRecord, step: u16, instruction: Instruction) -> FeatureRecord<'a> {
    let FeatureRecord { id, primitive, group, class, .. } = *record;
    let version = record.version.wrapping_add(step);
    FeatureRecord { id, primitive, group, class, version, instruction, ..FeatureRecord::default() }
}

/// None, one or two records, since a record has only one instruction for each list.
fn modifications<'a>(
    old: &FeatureRecord,
    new: &FeatureRecord<'a>,
) -> Result<Vec<FeatureRecord<'a>>, Fault> {
    let fault = |cause| Fault::new(format!("feature {}: {cause}", old.id));
    if (old.class, old.primitive, old.group) != (new.class, new.primitive, new.group) {
        return Err(fault("an update cannot change its class, primitive or group"));
    }
    let blank =
        |step| FeatureRecord { foid: old.foid, ..successor(old, step, Instruction::Modify) };
    let too_long = || fault("an update cannot address so many pointers");
    let mut records = [blank(1), blank(2)];
    records[0].attributes = changed(&old.attributes, &new.attributes);
    records[0].national = changed(&old.national, &new.national);
    let relations = edits(&old.relations, &new.relations).ok_or_else(too_long)?;
    for (record, (control, items)) in records.iter_mut().zip(relations) {
        (record.relation_control, record.relations) = (Some(control), items.to_vec());
    }
    let [before, after] = [old, new].map(|record| record.spatials.iter().collect::<Vec<_>>());
    for (record, (control, items)) in
        records.iter_mut().zip(edits(&before, &after).ok_or_else(too_long)?)
    {
        (record.spatial_control, record.spatials) =
            (Some(control), items.iter().copied().collect());
    }
    let used = records.into_iter().zip(1..).filter(|(record, step)| *record != blank(*step));
    Ok(used.map(|(record, _)| record).collect())
}

fn changed<'a>(old: &AttributeTexts, new: &AttributeTexts<'a>) -> AttributeTexts<'a> {
    let set = new.iter().filter(|pair| !old.iter().any(|held| held == *pair)).cloned();
    let removed = old.iter().filter(|(code, _)| !new.iter().any(|(kept, _)| kept == code));
    set.chain(removed.map(|(code, _)| (*code, REMOVE_ATTRIBUTE.into()))).collect()
}

/// Overwrites what differs, then inserts or deletes the difference in length.
fn edits<'a, T: PartialEq>(old: &[T], new: &'a [T]) -> Option<Vec<(Control, &'a [T])>> {
    let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[same..], &new[same..]);
    let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    let (removed, new) = (old.len() - tail, &new[..new.len() - tail]);
    let (overwritten, inserted) = new.split_at(removed.min(new.len()));
    let after = same + overwritten.len();
    let all = [
        (Instruction::Modify, same, overwritten.len(), overwritten),
        (Instruction::Insert, after, inserted.len(), inserted),
        (Instruction::Delete, after, removed - overwritten.len(), &[]),
    ];
    let needed =
        all.into_iter().filter(|edit| edit.2 > 0).map(|(instruction, start, count, items)| {
            let (index, count) = ((start + 1).try_into().ok()?, count.try_into().ok()?);
            Some((Control { instruction, index, count }, items))
        });
    needed.collect()
}
