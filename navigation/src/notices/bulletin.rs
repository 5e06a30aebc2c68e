//! The notices that count, of all that the sources hold.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use jiff::Timestamp;
use senc_model::ObjectId;

use super::notice::Notice;
use crate::Health;

/// Two are equal if they were made of the same documents.
#[derive(Clone, Debug, Default)]
pub struct Bulletin {
    /// The latest state of each, by id. Withdrawn ones are among them.
    notices: Arc<[Arc<Notice>]>,
    fingerprint: ObjectId,
    pub health: Health,
    /// A span of time in which no notice starts or ends.
    steady: Arc<Mutex<Option<[Timestamp; 2]>>>,
}

impl Bulletin {
    /// `fingerprint` is a hash of the documents that the notices come from.
    pub fn new(all: impl IntoIterator<Item = Arc<Notice>>, fingerprint: ObjectId) -> Self {
        let mut notices = Vec::from_iter(all);
        let recency = |it: &Notice| (it.serial, it.issued, it.is_withdrawn);
        notices.sort_by(|a, b| a.id.cmp(&b.id).then(recency(b).cmp(&recency(a))));
        notices.dedup_by(|older, newer| older.id == newer.id);
        Self { notices: notices.into(), fingerprint, ..Self::default() }
    }

    pub fn fingerprint(&self) -> ObjectId {
        self.fingerprint
    }

    /// All but the withdrawn, by id.
    pub fn notices(&self) -> impl Iterator<Item = &Arc<Notice>> {
        self.notices.iter().filter(|it| !it.is_withdrawn)
    }

    /// Also one that is withdrawn.
    pub fn find(&self, id: &str) -> Option<&Arc<Notice>> {
        let id = id.trim().to_uppercase();
        self.notices.binary_search_by(|it| it.id.cmp(&id)).ok().map(|index| &self.notices[index])
    }

    /// A time at which all is as it is `now`. It stays the same until something changes, so that
    /// what is drawn for it can be kept.
    pub fn steady_since(&self, now: Timestamp) -> Timestamp {
        let mut steady = self.steady.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some([since, _]) = steady.filter(|[since, until]| (*since..*until).contains(&now)) {
            return since;
        }
        let parts = self.notices().flat_map(|it| &it.parts);
        let periods = parts.flat_map(|it| it.limitations.iter()).flat_map(|it| &it.periods);
        let spells =
            periods.filter_map(|it| it.spell(now)).chain(self.notices().map(|it| it.validity));
        let until = spells.flatten().filter(|it| *it > now).min();
        steady.insert([now, until.unwrap_or(Timestamp::MAX)])[0]
    }
}

impl PartialEq for Bulletin {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint
    }
}

impl Eq for Bulletin {}

impl Hash for Bulletin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint.hash(state);
    }
}
