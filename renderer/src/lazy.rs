//! Values that take long to make, and that many threads may ask for at once.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::Error;

/// A value that is made once, however many ask at a time. A failure is not kept.
pub(crate) struct Lazy<T> {
    value: OnceLock<T>,
    making: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), making: Mutex::new(()) }
    }
}

impl<T> Lazy<T> {
    pub(crate) fn is_made(&self) -> bool {
        self.value.get().is_some()
    }

    pub(crate) fn made(&self) -> Option<&T> {
        self.value.get()
    }

    pub(crate) fn get(&self, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
        if let Some(value) = self.value.get() {
            return Ok(value);
        }
        let _turn = self.making.lock().unwrap_or_else(PoisonError::into_inner);
        match self.value.get() {
            Some(value) => Ok(value),
            None => make().map(|value| self.value.get_or_init(|| value)),
        }
    }
}
