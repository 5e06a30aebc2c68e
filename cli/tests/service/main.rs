//! The server, driven through the built binary by real clients. One test program links faster
//! than many.
#![cfg(test)]

mod bucket_faults;
mod changes;
mod diff;
mod durability;
mod explain;
mod export;
mod figures;
mod guides;
mod home;
mod images;
mod kilometres;
mod levels;
mod limits;
mod live;
mod logs;
mod lost_files;
mod ogc;
mod operations;
mod overlaps;
mod pick;
mod places;
mod pmtiles;
mod proxy;
mod queues;
mod real_queries;
mod real_voyages;
mod released_stores;
mod replicas;
mod restores;
mod route_check;
mod route_files;
mod rules;
mod store_commands;
mod structures;
mod support;
mod tiles;
mod unreadable_cells;
mod upgrade;
mod vector;
mod voyages;
mod workplace;
