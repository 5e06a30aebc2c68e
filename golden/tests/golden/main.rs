//! senc's own golden cases, the harness that runs them, and the library against its sources.
#![cfg(test)]

mod cases;
mod demo;
mod harness;
mod imported;
mod real_charts;
mod reference;
mod s101;
