//! The two handles of the public API. They hold the caches, and hand the work on.

mod atlas;
mod renderer;

pub use atlas::Atlas;
pub use renderer::{Config, Renderer};
