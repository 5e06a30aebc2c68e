//! What the writer makes, read by us and by GDAL.

use std::process::Command;

use senc_model::{Geometry, Product, geojson};
use senc_writer::{Chart, Feature, rectangle};
use serde_json::json;

use crate::support::*;

#[test]
fn attributes_survive_with_their_types() {
    let mut chart = Chart::new(NAME);
    let texts = ["COLOUR=3,1", "VALSOU=", "HEIGHT=2.5", "OBJNAM=Écluse", "NOBJNM=Дунай", "999=x"];
    chart.add(Feature::point("9000", [4.0, 51.0]).with_all(texts));
    let cell = compiled(&mut chart);
    let properties = &geojson::feature(senc_model::Catalogue::built_in(), &cell, &cell.features[0])
        ["properties"];
    let expected = json!({"COLOUR": [3, 1], "VALSOU": null, "HEIGHT": 2.5, "OBJNAM": "Écluse", "NOBJNM": "Дунай", "999": "x"});
    assert_eq!((&properties["class"], &properties["attributes"]), (&json!("9000"), &expected));
}

#[test]
fn masks_and_position_quality_reach_their_edges() {
    let ring = rectangle(0.0, 0.0, 1.0, 1.0);
    let mut chart = Chart::new(NAME);
    chart.add(
        Feature::area("RESARE", ring)
            .masked_along([ring[0], ring[1]])
            .cut_along([ring[1], ring[2]]),
    );
    chart.add(Feature::line("COALNE", [ring[2], ring[3]]).with("QUAPOS=4"));
    let cell = compiled(&mut chart);
    let steps = cell.features[0].geometry.edge_uses();
    let found =
        Vec::from_iter(steps.map(|step| (step.masked, cell.edges[step.edge].spatial.quality)));
    assert_eq!(found, [(true, None), (true, None), (false, Some(4)), (false, None)]);
}

#[test]
fn every_product_is_recognised() {
    let chart = || Chart::new(NAME);
    for (mut chart, product, overlay) in [
        (chart(), Product::Enc, false),
        (chart().inland("2.5"), Product::Inland, false),
        (chart().inland("2.4").overlay(7, 9), Product::Inland, true),
        (chart().bathymetric(), Product::Bathymetric, true),
        (chart().mio(), Product::Mio, true),
    ] {
        let header = compiled(&mut chart).header;
        assert_eq!((header.product, header.is_overlay()), (product, overlay));
    }
}

#[test]
fn record_over_99999_bytes_is_read_back() {
    let mut chart = Chart::new(NAME);
    chart.add(Feature::soundings((0..10_000).map(|index| [f64::from(index) / 1e4, 0.0, 3.2])));
    assert!(
        matches!(&compiled(&mut chart).features[0].geometry, Geometry::Soundings(all) if all.len() == 10_000)
    );
}

#[test]
fn misspelt_attribute_is_named() {
    let mut chart = Chart::new(NAME);
    chart.add(Feature::point("BOYLAT", [0.0, 0.0]).with("COLOR=3"));
    assert_eq!(
        chart.base().unwrap_err().to_string(),
        "feature 1 (BOYLAT): the catalogue has no attribute \"COLOR\""
    );
}

#[test]
fn gdal_reads_a_base_and_its_update() {
    let mut chart = Chart::new(NAME);
    let water = chart.add(Feature::area("DEPARE", rectangle(0.0, 0.0, 4.0, 4.0)).with("DRVAL1=2"));
    // GDAL skips the national text of a feature that has no other attribute.
    chart.add(Feature::point("BOYLAT", [3.5, 3.5]).with("CATLAM=1").with("NOBJNM=Дунай"));
    let base = chart.base().unwrap();
    chart.change(water, |water| water.with("DRVAL1=7").hole(rectangle(1.0, 1.0, 2.0, 2.0)));
    chart.add(Feature::soundings([[3.0, 3.0, 8.5]]));
    let update = chart.update().unwrap();
    let folder = folder_of(&[(&base.name, &base.content), (&update.name, &update.content)]);
    let Ok(output) = Command::new("ogrinfo")
        .env("OGR_S57_OPTIONS", "RECODE_BY_DSSI=ON")
        .args(["-ro", "-al"])
        .arg(folder.path().join(&base.name))
        .output()
    else {
        return skip("ogrinfo");
    };
    let text = String::from_utf8_lossy(&output.stdout);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    for expected in
        ["DRVAL1 (Real) = 7", "Дунай", "(3 3 8.5)", "((0 0,0 4,4 4,4 0,0 0),(1 1,1 2,2 2,2 1,1 1))"]
    {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
}
