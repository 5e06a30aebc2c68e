//! Regression testing of portrayal rules.
//!
//! A [`Suite`] is a folder of golden cases: small charts as text, each beside the instructions and
//! pictures that it must give. [`Coverage`] says which rules a suite or a store reaches, and
//! [`Diff`] what an edit does to a whole store.

mod case;
mod coverage;
mod diff;
mod error;
mod generate;
mod instructions;
mod junit;
mod mutate;
mod pixels;
mod suite;

// For the other crates of senc alone; see docs/library.md.
#[doc(hidden)]
pub use self::coverage::{Coverage, Gaps};
pub use self::diff::{Diff, Side};
pub use self::error::Error;
pub use self::generate::generate;
pub use self::mutate::{Mutant, mutants};
pub use self::suite::{Suite, Verdict};
