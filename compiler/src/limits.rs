//! Bounds on what an input may cost. All lie far above real charts; docs/reference/compiling.md lists them.

/// Bytes in one cell, update, catalogue or attached file.
pub(crate) const FILE_BYTES: u64 = 256 << 20;
/// Bytes in a cell's base and updates together.
pub(crate) const CELL_BYTES: u64 = 512 << 20;
/// How many times its own size a zip may unpack to, the zips inside it included.
pub(crate) const UNPACK_RATIO: u64 = 200;
/// Bytes that even the smallest zip may unpack to.
pub(crate) const UNPACK_ALLOWANCE: u64 = 64 << 20;
/// Zips within zips.
pub(crate) const ZIP_DEPTH: usize = 4;
/// Folders within folders.
pub(crate) const FOLDER_DEPTH: usize = 32;
/// Files in one run.
pub(crate) const FILES: usize = 1_000_000;
/// Records in one file.
pub(crate) const RECORDS: usize = 2_000_000;
/// Vertices and soundings of a cell's features, counting shared ones for each user.
pub(crate) const VERTEX_USES: usize = 200_000_000;
/// Soundings of a cell's features.
pub(crate) const SOUNDINGS: usize = 20_000_000;
/// Rings of one area.
pub(crate) const RINGS: usize = 50_000;
/// Other features that one fact of a feature lists.
pub(crate) const NEIGHBOURS: usize = 256;
/// S-100 attributes within one another.
pub(crate) const ATTRIBUTE_DEPTH: usize = 16;
/// Composite curves within one another. A cycle reaches it too.
pub(crate) const COMPOSITE_DEPTH: usize = 32;
/// Curves and points of an S-100 cell's features, counting shared ones for each user.
pub(crate) const SHAPE_USES: usize = 10_000_000;
/// The S-57 features that stand for one S-100 feature.
pub(crate) const PARTS: usize = 4096;
/// The attributes, pointers and vertices that one S-100 update searches through or moves.
pub(crate) const UPDATE_STEPS: usize = 500_000_000;
