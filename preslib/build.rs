//! Rebuilds the crate when a file of the built-in library is added, edited or removed.

fn main() {
    println!("cargo::rerun-if-changed=library");
}
