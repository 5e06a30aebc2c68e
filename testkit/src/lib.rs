//! Finding what tests need from outside the repository. A test that lacks it says so and passes,
//! except in CI, where nothing is skipped.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Says that the running test is skipped for want of something.
pub fn skip(wanted: &str) {
    assert!(env::var_os("CI").is_none(), "CI needs {wanted}");
    let thread = std::thread::current();
    // Unlike `eprintln!`, this gets past the test harness's capture.
    let _ = writeln!(
        std::io::stderr(),
        "skipped {}: it needs {wanted}",
        thread.name().unwrap_or("a test")
    );
}

/// A path within the folder of real charts and reference tables: `$SENC_TEST_SHARED`, or `shared`
/// beside the repository.
pub fn shared(path: &str) -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    let found = env::var_os("SENC_TEST_SHARED").map_or_else(beside, PathBuf::from).join(path);
    present(found.exists().then_some(found), &format!("shared/{path}"))
}

/// A program on the `PATH`.
pub fn program(name: &str) -> Option<PathBuf> {
    let folders = env::var_os("PATH").unwrap_or_default();
    present(
        env::split_paths(&folders).map(|folder| folder.join(name)).find(|it| it.is_file()),
        name,
    )
}

fn present(found: Option<PathBuf>, wanted: &str) -> Option<PathBuf> {
    if found.is_none() {
        skip(wanted);
    }
    found
}
