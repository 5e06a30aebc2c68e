//! The built-in library as a whole.

use senc_preslib::Library;

#[test]
fn every_piece_of_artwork_has_a_title() {
    let library = Library::built_in();
    let symbols = library.symbols().iter().map(|(_, symbol)| symbol);
    let lines = library.lines().iter().map(|(_, line)| &line.artwork);
    let patterns = library.patterns().iter().map(|(_, pattern)| &pattern.artwork);
    for artwork in symbols.chain(lines).chain(patterns) {
        assert!(!artwork.title.is_empty(), "{}", artwork.name);
    }
}
