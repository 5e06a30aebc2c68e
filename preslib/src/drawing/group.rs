//! The viewing groups that procedures assign and that settings switch, by their numbers in S-52.

pub const NO_DATA: u32 = 11050;
pub const LAND: u32 = 12010;
pub const SAFETY_CONTOUR: u32 = 13010;
pub const OVERSCALE: u32 = 21030;
pub const SHALLOW_PATTERN: u32 = 23010;
pub const DATA_QUALITY: u32 = 31010;
pub const LOW_ACCURACY: u32 = 31011;
pub const NOTES: u32 = 31030;
pub const ATTACHED_FILES: u32 = 31031;
pub const DATE_DEPENDENT: u32 = 31032;
pub const COVERAGE: u32 = 31040;
pub const SOUNDINGS: u32 = 33010;
pub const CONTOURS: u32 = 33020;
pub const SAFETY_CONTOUR_LABELS: u32 = 33021;
pub const CONTOUR_LABELS: u32 = 33022;
