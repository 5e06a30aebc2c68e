//! Regression testing of portrayal rules.
//!
//! A [`Suite`] is a folder of golden cases: small charts as text, each beside the instructions and
//! pictures that it must give. [`Coverage`] says which rules a suite or a store reaches, and
//! [`Diff`] what an edit does to a whole store.
//!
//! This crate is for senc's own crates, and can change in any release.

mod case;
mod coverage;
mod diff;
mod error;
mod generate;
mod instructions;
mod junit;
mod markup;
mod mutate;
mod pixels;
mod suite;

pub use coverage::{Coverage, Gaps};
pub use diff::{Diff, Side};
pub use error::Error;
pub use generate::generate;
pub use mutate::{Mutant, mutants};
pub use suite::{Suite, Verdict};
