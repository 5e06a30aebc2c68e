//! The server, driven through the built binary by real clients. One test program links faster
//! than many.
#![cfg(test)]

mod figures;
mod images;
mod ogc;
mod operations;
mod queues;
mod support;
mod tiles;
