//! Regression testing of portrayal rules.
//!
//! A [`Suite`] is a folder of golden cases: small charts as text, each beside the instructions and
//! pictures that it must give. [`Coverage`] says which rules a suite or a store reaches.

mod case;
mod coverage;
mod error;
mod generate;
mod instructions;
mod junit;
mod markup;
mod mutate;
mod pixels;
mod suite;

pub use coverage::{Coverage, Gaps};
pub use error::Error;
pub use generate::generate;
pub use mutate::{Mutant, mutants};
pub use suite::{Suite, Verdict};
