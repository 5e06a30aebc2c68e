use std::collections::BTreeSet;

use senc_preslib::Library;
use senc_preslib::internal::LibraryInternals;

use super::*;

/// The first string of each call in a folder's code.
fn sentences(folder: &Path, call: &str) -> Vec<String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let paths = paths.filter(|it| !it.to_string_lossy().contains("/locale"));
    let read = |path: std::path::PathBuf| match path.is_dir() {
        true => sentences(&path, call),
        false => {
            let code = std::fs::read_to_string(path).unwrap();
            code.split(call).skip(1).map(|it| it.split('"').nth(1).unwrap().to_owned()).collect()
        }
    };
    paths.flat_map(read).collect()
}

/// All that senc can say.
fn keys() -> BTreeSet<String> {
    let (mut all, package) = (BTreeSet::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    all.extend(sentences(&package.join("src"), "say!("));
    let viewer = sentences(&package.join("../tileserver/viewer/page"), "say(");
    all.extend(viewer.iter().map(|it| format!("viewer.{it}")));
    all.extend(crate::settings::Setting::ALL.iter().map(|it| it.help.to_owned()));
    for file in ["classes", "attributes"] {
        let text = std::fs::read_to_string(package.join(format!("../model/catalogue/{file}.txt")))
            .unwrap();
        let lines = text.lines().filter(|it| !it.starts_with('#'));
        all.extend(lines.filter_map(|it| Some(it.split('|').nth(1)?.trim().to_owned())));
    }
    let library = Library::built_in();
    let rules = library.rules();
    all.extend(rules.symbols().iter().map(|it| it.1.title.clone()));
    all.extend(rules.lines().iter().map(|it| it.1.artwork.title.clone()));
    all.extend(rules.patterns().iter().map(|it| it.1.artwork.title.clone()));
    all.extend(crate::query::notices::words::code_keys());
    all.extend(crate::query::legend::groups().map(|it| it.0.to_owned()));
    all.extend(crate::scene::placement::CLEARANCES.map(String::from));
    all.retain(|it| it.as_bytes().windows(2).any(|it| it.iter().all(u8::is_ascii_alphabetic)));
    all
}

#[test]
fn each_language_has_every_word_and_no_other() {
    let keys = keys();
    assert!(keys.len() > 2500);
    for (tag, text) in BUILT_IN {
        let own = BTreeSet::from_iter(parse(text).unwrap().into_keys().filter(|it| it != "nouns"));
        assert_eq!(Vec::from_iter(keys.difference(&own)), [""; 0], "{tag} lacks these");
        assert_eq!(Vec::from_iter(own.difference(&keys)), [""; 0], "nothing says these of {tag}");
    }
}

#[test]
fn blanks_are_filled_once_and_in_the_translations_order() {
    let locale = Locale(Some(parse("{a} of {b} = {b}: {a}").unwrap().into()));
    assert_eq!(say!(locale, "{a} of {b}", a = "{b}", b = 2), "2: {b}");
    assert_eq!(parse("# A note\n").unwrap_err(), "it has no words");
    assert_eq!(
        parse("# A note\nlock = sluis\n{a} m = {b} m").unwrap_err(),
        "line 3 must have the same {blanks} on both sides"
    );
}
