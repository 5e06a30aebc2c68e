//! The server, driven through the built binary by real clients. One test program links faster
//! than many.
#![cfg(test)]

mod images;
mod support;
mod tiles;
