//! S-57: its records, and their assembly into the draft of a cell.

pub(crate) mod assemble;
pub mod records;

/// Enough for the descriptive record and the DSID of any real file.
pub(crate) const HEAD: u64 = 8 << 10;

/// The stem and the number of a name such as `US5MD1MC.001`.
pub(crate) fn numbered(name: &str) -> Option<(&str, u32)> {
    let (stem, extension) = name.rsplit_once('.')?;
    let digits = extension.len() == 3 && extension.bytes().all(|byte| byte.is_ascii_digit());
    Some((stem, extension.parse().ok().filter(|_| digits)?))
}
