//! Our drawings of the 2.0 cells against those of the IHO's portrayal catalogue, and every type's row.

use std::collections::{BTreeMap, BTreeSet};

use senc_model::units::Metres;
use senc_model::{Cell, Feature};
use senc_preslib::Library;
use senc_preslib::internal::{Category, Drawing, LibraryInternals, Options, Points};
use senc_writer::{Chart, rectangle};

use super::{cell, files, text};

const QUESTION_MARKS: [&str; 4] = ["QUESMRK1", "BOYDEF03", "BOYGEN03", "BCNDEF13"];
/// The one group above 40,000 that is not the mariner's own, nor a switch for marks on features.
const SURVEY_QUALITY: u32 = 90_010;
const SHADES: [&str; 5] = ["DEPIT", "DEPVS", "DEPMS", "DEPMD", "DEPDW"];

/// Each drawing of a record, and the same as text.
fn drawn(
    library: &Library,
    cell: &Cell,
    feature: &Feature,
    options: &Options,
) -> (Vec<Drawing>, String) {
    let parts = cell.with_further_parts(feature);
    let drawings = Vec::from_iter(parts.flat_map(|it| library.rules().portray(cell, it, options)));
    let words = Vec::from_iter(drawings.iter().map(|it| library.rules().describe(it))).join(";");
    (drawings, words)
}

/// The catalogue's defaults.
fn options() -> Options {
    let mut options = Options::default();
    let [safety, shallow] = [30.0, 2.0].map(|it| Some(Metres::new(it)));
    (options.safety_contour, options.safety_depth, options.deep_contour) = (safety, safety, safety);
    (options.shallow_contour, options.two_shades, options.points) = (shallow, true, Points::Paper);
    (options.shallow_dangers, options.landmarks) = (true, Some(false));
    options
}

/// The least category in which official instructions draw something besides text and information marks.
fn category(instructions: &str) -> Option<Category> {
    let (mut group, mut least) = ("", None::<u32>);
    for (word, rest) in instructions.split(';').filter_map(|it| it.split_once(':')) {
        match word {
            "ViewingGroup" => group = rest,
            "PointInstruction"
            | "LineInstruction"
            | "LineInstructionUnsuppressed"
            | "ColorFill"
            | "AreaFillReference" => {
                // A drawing in several groups needs them all.
                let needs = group.split(',').filter_map(|it| it.parse::<u32>().ok()).max();
                least = least
                    .into_iter()
                    .chain(needs.filter(|it| *it < 40_000 || *it == SURVEY_QUALITY))
                    .min();
            }
            _ => {}
        }
    }
    least.map(|it| {
        [Category::Base, Category::Standard, Category::All][(it / 10_000).clamp(1, 3) as usize - 1]
    })
}

#[test]
fn shades_dangers_and_categories_are_the_official_ones_but_for_the_listed_departures() {
    let Some(root) = senc_testkit::shared("s101") else { return };
    let (library, options, mut seen) = (Library::built_in(), options(), 0);
    let mut departures = BTreeMap::<String, u32>::new();
    for table in files(&root.join("instructions-2.0"), ".tsv.gz") {
        let base = table
            .to_string_lossy()
            .replace("instructions-2.0", "charts")
            .replace(".tsv.gz", ".000");
        let (cell, table) = (cell(&[base.into()]), text(&table));
        let features =
            BTreeMap::from_iter(cell.features.iter().map(|it| (it.rcid.to_string(), it)));
        for row in table.lines().skip(1).map(|it| Vec::from_iter(it.split('\t'))) {
            let [rcid, _, kind, "", official] = row[..] else { continue };
            let (drawings, ours) = drawn(&library, &cell, features[rcid], &options);
            let mut depart =
                |what: String| *departures.entry(format!("{kind}: {what}")).or_default() += 1;
            let shade = |text: &str| SHADES.into_iter().find(|it| text.contains(it));
            if features[rcid].class.is_depth_area() && shade(&ours) != shade(official) {
                depart(format!("{:?} for {:?}", shade(&ours), shade(official)));
            }
            let has = |names: &[&str]| {
                [&*ours, official].map(|text| names.iter().any(|it| text.contains(it)))
            };
            match has(&["ISODGR01"]) {
                [true, false] => depart("an isolated danger only here".into()),
                [false, true] => depart("an isolated danger only there".into()),
                _ => {}
            }
            if has(&QUESTION_MARKS) == [true, false] {
                depart("a question mark".into());
            }
            // The fill of a coverage is the grey of no data, which a display has under everything.
            let is_shape = |it: &&Drawing| {
                !library.rules().describe(it).contains(" TX(") && kind != "DataCoverage"
            };
            let own = drawings.iter().filter(is_shape).map(|it| it.display.category).min();
            if own != category(official) {
                let name = |it: Option<Category>| it.map_or("nothing", Category::name);
                depart(format!("{} for {}", name(own), name(category(official))));
            }
            seen += 1;
        }
    }
    assert!(seen > 10_000, "{seen}");
    let listed =
        String::from_iter(departures.iter().map(|(what, count)| format!("{what} ({count})\n")));
    let expected =
        include_str!("departures.txt").lines().filter(|it| !it.starts_with('#') && !it.is_empty());
    assert!(
        BTreeSet::from_iter(listed.lines()) == expected.collect(),
        "the departures are now:\n{listed}"
    );
}

#[test]
fn real_waters_have_no_question_mark() {
    let Some(charts) = senc_testkit::shared("s101/charts") else { return };
    let (library, mut found) = (Library::built_in(), BTreeMap::<String, u32>::new());
    for base in ["shom-1.1", "us-iic-1.2", "korea-1.0", "florida"]
        .iter()
        .flat_map(|it| files(&charts.join(it), ".000"))
    {
        let cell = cell(&[base]);
        for feature in &cell.features {
            let (_, ours) = drawn(&library, &cell, feature, &Options::default());
            if QUESTION_MARKS.iter().any(|it| ours.contains(it)) {
                *found
                    .entry(format!(
                        "{} {} {:?}",
                        cell.header.name,
                        feature.class.acronym(),
                        feature.attributes
                    ))
                    .or_default() += 1;
            }
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn every_type_of_every_edition_is_known_and_has_a_row_for_each_of_its_shapes() {
    let Some(catalogues) = senc_testkit::shared("s101/catalogues") else { return };
    let mut all = BTreeSet::new();
    for catalogue in
        files(&catalogues, "").iter().filter(|it| it.to_string_lossy().contains("_FC_"))
    {
        let xml = text(catalogue);
        let document = roxmltree::Document::parse(&xml).unwrap();
        for kind in document.descendants().filter(|it| it.has_tag_name("S100_FC_FeatureType")) {
            let texts = |name| {
                kind.children()
                    .filter(move |it| it.has_tag_name(name))
                    .map(|it| it.text().unwrap().to_owned())
            };
            all.extend(
                texts("permittedPrimitives").map(|shape| (texts("code").next().unwrap(), shape)),
            );
        }
    }
    let mut chart = Chart::new("101XX00TYPES").s101("2.0");
    let (ring, at) = (rectangle(4.0, 51.0, 4.1, 51.1), [4.05, 51.05]);
    chart.extend(all.iter().map(|(kind, shape)| match &**shape {
        "point" => senc_writer::Feature::point(kind, at),
        "pointSet" => senc_writer::Feature::soundings([[4.05, 51.05, 3.0]]).of_class(kind),
        "curve" => senc_writer::Feature::line(kind, [at, ring[0]]),
        "surface" => senc_writer::Feature::area(kind, ring),
        _ => senc_writer::Feature::collection(kind, []),
    }));
    let (folder, file) = (tempfile::tempdir().unwrap(), chart.base().unwrap());
    std::fs::write(folder.path().join(&file.name), file.content).unwrap();
    let (cell, library) = (cell(&[folder.path().join(file.name)]), Library::built_in());
    let is_unknown = |feature: &&Feature| {
        let (drawings, words) = drawn(&library, &cell, feature, &options());
        drawings.iter().any(|it| it.display.group == 21_010) && words.contains("QUESMRK1")
    };
    let unknown =
        cell.features.iter().filter(is_unknown).map(|it| all.iter().nth(it.rcid as usize - 1));
    assert!(all.len() > 300);
    assert_eq!(Vec::from_iter(unknown), []);
}
