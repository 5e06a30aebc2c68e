//! The record of how a feature got its drawings: the row, and each decision of each procedure.

use crate::s52::lookup::{Condition, Row};

/// A yes-or-no question that a procedure asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Question {
    module: &'static str,
    /// The question, as a statement that holds or not.
    pub text: &'static str,
}

inventory::collect!(Question);

impl Question {
    pub(crate) const fn new(module: &'static str, text: &'static str) -> Self {
        Self { module, text }
    }

    /// Every question of every procedure. Each has two branches.
    pub fn all() -> Vec<Self> {
        let mut all: Vec<Self> = inventory::iter::<Self>().copied().collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The procedure that asks it, named as its source file.
    pub fn procedure(&self) -> &'static str {
        self.module.rsplit("::").next().unwrap_or(self.module)
    }
}

/// A question and its answer for one feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Decision {
    /// What was asked.
    pub question: Question,
    /// Whether it held.
    pub answer: bool,
}

/// How one feature was portrayed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trace {
    /// The look-up row that matched.
    pub row: Option<Row>,
    /// The rows that were tried before it, each with the first condition that the feature missed.
    pub passed_over: Vec<(Row, Condition)>,
    /// The decisions, in the order in which each was first taken.
    pub decisions: Vec<Decision>,
}

/// Evaluates a procedure's condition. The question joins [`Question::all`], so that tests and
/// coverage reports know every branch, and the answer joins the feature's [`Trace`].
macro_rules! holds {
    ($case:expr, $text:literal, $condition:expr) => {{
        const QUESTION: $crate::s52::trace::Question =
            $crate::s52::trace::Question::new(module_path!(), $text);
        inventory::submit! { QUESTION }
        $case.decide(QUESTION, $condition)
    }};
}
pub(crate) use holds;
