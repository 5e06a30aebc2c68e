//! The compiler's tests, in one binary so that they link once.
#![cfg(test)]

mod bad_input;
mod demo;
mod facts;
mod files;
mod real_charts;
mod s101;
mod s63;
mod store_faults;
mod support;
mod units;
mod update_properties;
mod updates;
mod watching;
mod writer;
