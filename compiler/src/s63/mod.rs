//! IHO S-63: cells that are zipped, encrypted with a key from the user's permits, and signed.

mod cipher;
mod permits;
mod signature;

pub(crate) use cipher::Key;
pub use permits::Permits;
pub(crate) use permits::Term;
pub use signature::SchemeKey;
pub(crate) use signature::{authenticate, is_signature, signature_names};
