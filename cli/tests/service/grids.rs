//! Coordinate systems against GDAL, and images in them.

use std::io::Write;
use std::process::{Command, Stdio};

use senc_renderer::internal::Crs;

use crate::support::{BUOY, extent_of, sea, serve};

/// What PROJ makes of some positions, east first.
fn by_proj(crs: &str, positions: &[[f64; 2]]) -> Option<Vec<[f64; 2]>> {
    let mut command = Command::new(senc_testkit::program("gdaltransform")?);
    command.args(["-s_srs", "EPSG:4326", "-t_srs", crs, "-output_xy"]);
    let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = process.stdin.take().unwrap();
    positions.iter().for_each(|[lon, lat]| writeln!(input, "{lon} {lat}").unwrap());
    drop(input);
    let printed = String::from_utf8(process.wait_with_output().unwrap().stdout).unwrap();
    let numbers = Vec::from_iter(printed.split_whitespace().map(|it| it.parse().unwrap()));
    assert_eq!(numbers.len(), 2 * positions.len(), "{crs}");
    Some(numbers.as_chunks().0.to_vec())
}

#[test]
fn every_grid_agrees_with_gdal_within_two_metres_and_in_its_first_axis() {
    let Some(describe) = senc_testkit::program("gdalsrsinfo") else { return };
    let mut faults = Vec::new();
    for crs in Crs::all().filter(|it| !it.is_global()) {
        // The corners of an area's box are often in another country.
        let area = crs.area();
        let shares = [0.3, 0.5, 0.7].into_iter().flat_map(|x| [0.3, 0.5, 0.7].map(|y| [x, y]));
        let positions = Vec::from_iter(shares.map(|[x, y]| {
            [area.west + x * (area.east - area.west), area.south + y * (area.north - area.south)]
        }));
        let theirs = by_proj(crs.name(), &positions).unwrap();
        let errors = positions
            .iter()
            .zip(theirs)
            .map(|(it, theirs)| senc_model::plane::distance(crs.project(*it), theirs));
        let metres = errors.fold(0.0, f64::max);
        let wkt = Command::new(&describe).args(["-o", "wkt2", crs.name()]).output().unwrap().stdout;
        let is_north_first =
            String::from_utf8(wkt).unwrap().split("AXIS[").nth(1).unwrap().contains(",north");
        if metres > 2.0 || is_north_first != crs.is_north_first() {
            faults.push(format!("{crs:?}: {metres:.2} m, north first: {is_north_first}"));
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_capabilities_have_the_grids_of_the_charts_country() {
    let (_folder, service) = serve([sea()], &[]);
    let capabilities = service.get("/wms?request=GetCapabilities").text();
    let has = |code: u32| {
        [format!("<CRS>EPSG:{code}<"), format!("CRS=\"EPSG:{code}\"")]
            .map(|it| capabilities.contains(&it))
    };
    assert_eq!([31370, 28992, 23700].map(has), [[true; 2], [true; 2], [false; 2]]);
}

#[test]
fn an_image_in_a_grid_is_the_map_of_its_box_and_keeps_its_scale() {
    let (_folder, service) = serve([sea()], &[]);
    let [x, y] = Crs::find("EPSG:31370").unwrap().project(BUOY).map(f64::round);
    let bbox = format!("{},{},{},{}", x - 2000.0, y - 1000.0, x + 2000.0, y + 1000.0);
    let map = format!(
        "/wms?request=GetMap&layers=day-standard&format=png&transparent=true&crs=EPSG:31370&bbox={bbox}&width=400&height=200"
    );
    assert!(
        service.get(&map).picture()
            == service
                .get(&format!("/image.png?crs=31370&bbox={bbox}&size=400x200&note=off"))
                .picture()
    );

    // The sea is 11,125 m from south to north, and has grid north nearly upright in Belgium.
    let whole = service
        .get("/image.png?crs=EPSG:31370&center=4.05,51.05&range=10000&size=400x400&note=off")
        .picture();
    let [left, top, right, bottom] = extent_of(&whole, whole.get_pixel(200, 190).0);
    assert!(
        (bottom - top).abs_diff(222) <= 2 && (left + right).abs_diff(399) <= 2,
        "{left} {top} {right} {bottom}"
    );
    for (query, parameter) in [("crs=EPSG:1", "crs"), ("crs=31370&bearing=90", "bearing")] {
        assert_eq!(
            service.get(&format!("/image.png?center=4,51&zoom=9&{query}")).json()["parameter"],
            parameter
        );
    }
}
