//! A store in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::{Access, Backend, Lock};

/// Values that live as long as any clone of this handle.
#[derive(Clone, Default)]
pub struct Memory(Arc<Shared>);

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    unlocked: Condvar,
}

#[derive(Default)]
struct State {
    values: BTreeMap<String, Vec<u8>>,
    holders: Vec<Access>,
}

impl Memory {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Backend for Memory {
    fn place(&self, key: &str) -> String {
        format!("memory:{key}")
    }

    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(self.state().values.get(key).cloned())
    }

    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool> {
        let values = &mut self.state().values;
        let free = !values.contains_key(key);
        if free {
            values.insert(key.to_owned(), bytes.to_vec());
        }
        Ok(free)
    }

    fn replace(&self, key: &str, bytes: &[u8]) -> io::Result<()> {
        self.state().values.insert(key.to_owned(), bytes.to_vec());
        Ok(())
    }

    fn remove(&self, keys: &[String]) -> io::Result<()> {
        keys.iter().for_each(|key| drop(self.state().values.remove(key)));
        Ok(())
    }

    fn sync(&self, _folder: &str) -> io::Result<()> {
        Ok(())
    }

    fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let (keys, depth) = (self.walk(folder)?, folder.split_terminator('/').count());
        let names =
            BTreeSet::from_iter(keys.iter().filter_map(|(key, _)| key.split('/').nth(depth)));
        Ok(names.into_iter().map(String::from).collect())
    }

    fn walk(&self, folder: &str) -> io::Result<Vec<(String, u64)>> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let values = &self.state().values;
        let below = values.range(prefix.clone()..).take_while(|(key, _)| key.starts_with(&prefix));
        Ok(below.map(|(key, value)| (key.clone(), value.len() as u64)).collect())
    }

    fn lock(&self, access: Access) -> io::Result<Box<dyn Lock>> {
        let barred = |state: &mut State| {
            state.holders.first().is_some_and(|&held| [held, access].contains(&Access::Exclusive))
        };
        let state = self.0.unlocked.wait_while(self.state(), barred);
        state.unwrap_or_else(PoisonError::into_inner).holders.push(access);
        Ok(Box::new(Held(self.clone())))
    }
}

struct Held(Memory);

impl Lock for Held {}

impl Drop for Held {
    fn drop(&mut self) {
        self.0.state().holders.pop();
        self.0.0.unlocked.notify_all();
    }
}
