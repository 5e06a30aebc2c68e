//! Real exchange sets, held against what GDAL reads and against the cell model's promises.

use std::collections::BTreeMap;

use senc_compiler::Source;
use senc_compiler::internal::records::Dataset;
use senc_model::{Cell, Geometry, Position};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};

use crate::support::*;

/// Features, points, length and area, by set, file, edition, update and class.
type Figures = BTreeMap<String, [f64; 4]>;

#[test]
fn every_set_compiles_to_the_figures_that_gdal_reads() {
    let Some(charts) = shared_charts() else { return };
    let mut found = Figures::new();
    for set in std::fs::read_dir(&charts).unwrap().map(|entry| entry.unwrap().path()) {
        let name = set.file_name().unwrap().to_str().unwrap();
        if !set.is_dir() || ["iho-s63", "iho-s101", "tiles"].contains(&name) {
            continue;
        }
        let store = store_of([&set]);
        for entry in store.latest().unwrap().entries() {
            let cell = store.cell(entry.cell()).unwrap();
            check_promises(&cell);
            let (file, header) =
                (entry.contents().sources[0].name.trim_end_matches(".000"), &entry.header);
            measure(
                &cell,
                &format!("{name}\t{file}\t{}\t{}", header.edition, header.update),
                &mut found,
            );
        }
    }
    let mut differences = Vec::new();
    for row in std::fs::read_to_string(charts.join("expected.tsv")).unwrap().lines().skip(1) {
        let columns: Vec<&str> = row.split('\t').collect();
        let ours = found.remove(&columns[..5].join("\t")).unwrap_or_default();
        let close = |(ours, theirs): (&f64, &&str)| {
            let theirs: f64 = theirs.parse().unwrap();
            (ours - theirs).abs() <= 1e-6 * theirs + 1e-15
        };
        if !ours.iter().zip(&columns[5..]).all(close) {
            differences.push(format!("{row} against {ours:?}"));
        }
    }
    let unlisted = |key: &&String| !key.starts_with("odd-cells") && !key.starts_with("iho-chart1");
    differences.extend(found.keys().filter(unlisted).cloned());
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

fn measure(cell: &Cell, prefix: &str, figures: &mut Figures) {
    for feature in &cell.features {
        let sums = figures.entry(format!("{prefix}\t{}", feature.class.0)).or_default();
        let paths = feature.geometry.chains().map(|chain| degrees(cell, chain));
        let step = |at: &[[f64; 2]]| (at[1][0] - at[0][0]).hypot(at[1][1] - at[0][1]);
        sums[0] += 1.0;
        match &feature.geometry {
            Geometry::None => {}
            Geometry::Point(..) => sums[1] += 1.0,
            Geometry::Soundings(soundings) => sums[1] += soundings.len() as f64,
            Geometry::Line(_) => {
                paths.for_each(|path| sums[2] += path.windows(2).map(step).sum::<f64>());
            }
            Geometry::Area(_) => paths.for_each(|ring| sums[3] += area_on_the_right(&ring)),
        }
    }
}

fn check_promises(cell: &Cell) {
    let mut used = vec![false; cell.edges.len()];
    for feature in &cell.features {
        let place = format!("{} feature {}", cell.header.name, feature.rcid);
        feature.geometry.edge_uses().for_each(|step| used[step.edge.index()] = true);
        let Geometry::Area(rings) = &feature.geometry else { continue };
        let paths: Vec<_> = rings.iter().map(|ring| cell.positions(&ring.edges)).collect();
        for (ring, path) in rings.iter().zip(&paths) {
            assert_eq!(path.first(), path.last(), "{place}");
            assert!(path.windows(2).all(|pair| pair[0] != pair[1]), "{place}");
            let whole: Vec<_> = path.iter().map(|at| [at.x.into(), at.y.into()]).collect();
            assert!(
                cell.header.grid.wraps || ring.hole == (area_on_the_right(&whole) < 0.0),
                "{place}"
            );
        }
        assert!(cell.header.grid.wraps || covers(&paths, feature.anchor.unwrap()), "{place}");
    }
    assert!(!used.contains(&false));
}

fn covers(rings: &[Vec<Position>], point: Position) -> bool {
    let crosses = |pair: &&[Position]| {
        let [[ax, ay], [bx, by]] = [pair[0], pair[1]].map(|at| {
            [i128::from(at.x) - i128::from(point.x), i128::from(at.y) - i128::from(point.y)]
        });
        (ay > 0) != (by > 0) && (ax * by - ay * bx > 0) == (by > ay)
    };
    let crossings = rings.iter().flat_map(|ring| ring.windows(2)).filter(crosses).count();
    crossings % 2 == 1 || rings.iter().any(|ring| ring.contains(&point))
}

#[test]
fn an_encrypted_file_is_refused_as_such() {
    let Some(charts) = shared_charts() else { return };
    let path = "iho-s63/data/GB100002.001";
    assert_refused(&run(&Store::in_memory(), [Source::path(charts.join(path))]), path, "encrypted");
}

#[test]
fn real_files_read_back_the_same_after_writing() {
    let Some(charts) = shared_charts() else { return };
    for path in ["noaa-us4cn21m/US4CN21M.000", "odd-cells/AA500006.002", "odd-cells/bug1526.000"] {
        let file = std::fs::read(charts.join(path)).unwrap();
        let dataset = Dataset::read(&file).unwrap();
        assert!(Dataset::read(&dataset.write()).unwrap() == dataset, "{path}");
    }
}

#[test]
fn real_ucs2_text_is_decoded() {
    let Some(charts) = shared_charts() else { return };
    let file = std::fs::read(charts.join("odd-cells/bug1526.000")).unwrap();
    let features = Dataset::read(&file).unwrap().features;
    let texts: Vec<_> =
        features.iter().flat_map(|record| &record.national).map(|pair| &pair.1).collect();
    assert!(texts.iter().any(|text| text.ends_with("маяка наутофон не завжди чутно")), "{texts:?}");
}
