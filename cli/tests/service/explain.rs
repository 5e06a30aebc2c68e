//! `/explain` and `senc explain`.

use senc_writer::{Chart, Feature, rectangle};

use crate::support::*;

#[test]
fn it_gives_the_rows_the_decisions_and_the_instructions() {
    let mut chart = sea();
    let wreck = chart.add(Feature::point("WRECKS", [4.02, 51.02]).with("VALSOU=3")).rcid();
    let (folder, service) = serve([chart], &[]);
    let path = format!("/explain?cell=xx5test1&rcid={wreck}&safety_contour=5");
    let answer = service.get(&path).json();
    assert_eq!(answer["passed_over"][0]["unmet"], "CATWRK=3");
    assert!(answer["row"]["text"].as_str().unwrap().ends_with("CS(WRECKS05)"));
    let mut decisions = answer["decisions"].as_array().unwrap().iter();
    assert!(decisions.any(|it| it["question"] == "it lies in safe water" && it["answer"] == true));
    assert_eq!(
        answer["drawings"][0]["instruction"],
        "8 over base 14010 SY(ISODGR01) at every scale"
    );

    let run = |words: &str| {
        senc()
            .args(words.split(' '))
            .args(["--store", "store"])
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    assert!(run("compile XX5TEST1.000").status.success());
    let printed = run(&format!("explain XX5TEST1 {wreck} --safety-contour 5")).stdout;
    assert_eq!(printed, service.send("GET", &path, &[("accept", "text/html")], &[]).body);
    assert_eq!(run("explain XX5TEST1 999").status.code(), Some(1));
    for (query, status) in [
        ("cell=XX5TEST1&rcid=999", 404),
        ("cell=XX5TEST1", 400),
        ("rcid=1", 400),
        ("cell=XX5TEST1&rcid=1&zoom=99", 400),
    ] {
        assert_eq!(service.get(&format!("/explain?{query}")).status, status, "{query}");
    }
}

#[test]
fn it_names_what_hides_a_drawing() {
    let mut chart = sea();
    let mut add = |feature: Feature, attributes: &str| {
        chart.add(feature.with_all(attributes.split(' '))).rcid()
    };
    let limited = add(Feature::point("BOYSPP", [4.01, 51.01]), "SCAMIN=20000 DATEND=20300101");
    let covered = add(Feature::point("BOYSAW", [4.09, 51.09]), "COLOUR=3");
    let shoal = add(Feature::soundings([[4.03, 51.05, 2.0]]), "QUASOU=1");
    let deep = add(Feature::soundings([[4.03001, 51.05, 7.0]]), "QUASOU=1");
    let cable = add(Feature::line("CBLSUB", [[4.05, 51.07], [4.051, 51.07]]), "STATUS=1");
    add(Feature::line("SLCONS", [[4.05, 51.07], [4.051, 51.07]]), "STATUS=1");
    let mut finer = Chart::new("XX6FINER").usage(6);
    finer.add(Feature::area("M_COVR", rectangle(4.08, 51.08, 4.1, 51.1)).with("CATCOV=1"));
    finer.add(Feature::area("DEPARE", rectangle(4.08, 51.08, 4.1, 51.1)).with("DRVAL1=6"));
    let (_folder, service) = serve([chart, finer], &["--date", "2026-01-01"]);
    for (rcid, query, by) in [
        (limited, "", None),
        (limited, "zoom=12", Some("scamin")),
        (limited, "zoom=12&scamin=off", None),
        (limited, "date=2031-01-01", Some("date")),
        (limited, "category=base", Some("category")),
        (limited, "hide=marks", Some("setting")),
        (limited, "cells=XX6FINER", Some("cell")),
        (covered, "", Some("quilting")),
        (shoal, "category=all", None),
        (deep, "category=all", Some("thinning")),
        (cable, "category=all", Some("edge")),
    ] {
        let answer = service.get(&format!("/explain?cell=XX5TEST1&rcid={rcid}&{query}")).json();
        assert!(answer["drawings"][0].is_object(), "{answer}");
        assert_eq!(answer["drawings"][0]["hidden"]["by"].as_str(), by, "{query}: {answer}");
    }
}
