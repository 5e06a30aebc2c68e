//! Sheets of paper, as poppler reads them.

use std::process::Command;

use image::RgbaImage;

use crate::support::{Reply, Service, extent_of, sea, serve};

const SHEET: &str = "center=4.05,51.05&scale=100000&paper=A4&title=Zee%20%3Cb%3E&category=all";

/// What one of poppler's programs writes of a PDF.
fn poppler(program: &str, pdf: &Reply, arguments: &[&str]) -> Option<Vec<u8>> {
    assert_eq!(
        pdf.header("content-type"),
        "application/pdf",
        "{}",
        String::from_utf8_lossy(&pdf.body)
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &pdf.body).unwrap();
    let mut command = Command::new(senc_testkit::program(program)?);
    let output = command.arg(file.path()).args(arguments).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    Some(output.stdout)
}

fn text(pdf: &Reply) -> Option<String> {
    Some(String::from_utf8(poppler("pdftotext", pdf, &["-"])?).unwrap())
}

fn rasterised(pdf: &Reply, dpi: f64) -> Option<RgbaImage> {
    let png = poppler("pdftoppm", pdf, &["-png", "-r", &dpi.to_string()])?;
    Some(image::load_from_memory(&png).unwrap().into_rgba8())
}

#[test]
fn a_pdf_looks_like_the_png_of_its_sheet() {
    // A PDF's ratio is 3. At another, patterns are rounded to other places.
    let (service, dpi) = (Service::start([""; 0]), 3.0 * 25.4 / 0.28);
    for place in
        ["waterway=Wend&km=5.06&scale=5000&bearing=30", "center=2.5,54.7&scale=25000&category=all"]
    {
        let Some(theirs) = rasterised(&service.get(&format!("/image.pdf?{place}")), dpi) else {
            return;
        };
        let ours = service.get(&format!("/image.png?{place}&paper=A4&dpi={dpi}")).picture();
        // Squares of a millimetre: the painters smooth edges differently, and no symbol is smaller.
        let [theirs, ours] = [theirs, ours].map(|it| {
            let page = image::imageops::crop_imm(&it, 0, 0, 3182, 2250).to_image();
            image::imageops::thumbnail(&page, 297, 210)
        });
        let differences =
            Vec::from_iter(theirs.iter().zip(ours.iter()).map(|(a, b)| a.abs_diff(*b)));
        let mean =
            differences.iter().map(|it| f64::from(*it)).sum::<f64>() / differences.len() as f64;
        let worst = *differences.iter().max().unwrap();
        assert!(mean < 1.5 && worst < 64, "{place}: {mean} on average, {worst} at worst");
    }
}

#[test]
fn a_sheet_is_true_to_scale_and_has_real_text() {
    let (_folder, service) = serve([sea()], &[]);
    let pdf = service.get(&format!("/image.pdf?{SHEET}&scale_bar=off&north_arrow=off"));
    let Some(page) = rasterised(&pdf, 254.0) else { return };
    // Ten pixels are a millimetre. On the ellipsoid the sea is 7,012 m by 11,125 m.
    let [left, top, right, bottom] = extent_of(&page, page.get_pixel(1400, 900).0);
    let [width, height] = [right - left + 1, bottom - top + 1];
    assert!(width.abs_diff(701) <= 4 && height.abs_diff(1112) <= 4, "{width} by {height}");
    let text = text(&pdf).unwrap();
    for words in ["Zee <b>", "1:100000", "Depths in metres", "Editions: XX5TEST1 1.0", "51°0"] {
        assert!(text.contains(words), "{words} is not in {text}");
    }
    let in_a_grid = self::text(&service.get(&format!("/image.pdf?{SHEET}&crs=31370"))).unwrap();
    assert!(in_a_grid.contains("1:100000 · EPSG:31370"), "{in_a_grid}");
    let images = poppler("pdfimages", &pdf, &["-list"]).unwrap();
    assert_eq!(String::from_utf8(images).unwrap().lines().count(), 2, "only the list's heading");
    assert!(
        pdf.body == service.get(&format!("/image.pdf?{SHEET}&scale_bar=off&north_arrow=off")).body
    );
}

#[test]
fn a_long_stretch_becomes_an_atlas() {
    let service = Service::start([""; 0]);
    let stretch = "/image.pdf?waterway=Wend&from_km=1&to_km=6&locale=nl";
    let Some(whole) = text(&service.get(stretch)) else { return };
    assert_eq!(whole.matches('\x0c').count(), 1);
    // A frame is 1,294 m wide, and the sheets overlap.
    let atlas = text(&service.get(&format!("{stretch}&scale=5000"))).unwrap();
    let sheets = atlas.matches('\x0c').count();
    assert!((4..=6).contains(&sheets), "{sheets}");
    assert!(atlas.contains(&format!("1:5000 · Blad {sheets} van {sheets}")), "{atlas}");
    assert!((1..=6).all(|km| atlas.contains(&format!("km {km}\n"))), "{atlas}");
    let voyage =
        service.get("/voyage?from=Wend@1&to=Wend@6&length=85&beam=9.5&draught=2&air_draught=5");
    let printed =
        text(&service.send("POST", "/image.pdf?landmarks=off", &[], &voyage.body)).unwrap();
    assert!(printed.contains("Alder Lock"), "{printed}");
    assert_eq!(service.get(&format!("{stretch}&scale=200")).json()["parameter"], "scale");
}

#[test]
fn a_raster_says_its_dots_an_inch() {
    let (_folder, service) = serve([sea()], &[]);
    let [png, jpeg] = ["png", "jpg"].map(|it| service.get(&format!("/image.{it}?{SHEET}&dpi=100")));
    assert_eq!(png.picture().dimensions(), (1169, 827));
    let per_metre = 3937_u32.to_be_bytes();
    let chunk = [b"pHYs", &per_metre[..], &per_metre, &[1]].concat();
    assert!(png.body.windows(chunk.len()).any(|it| it == chunk));
    assert_eq!(jpeg.body[13..18], [1, 0, 100, 0, 100]);
}

#[test]
fn what_cannot_apply_to_a_sheet_is_refused() {
    let (_folder, service) = serve([sea()], &[]);
    for (format, query, parameter) in [
        ("pdf", "paper=A9", "paper"),
        ("pdf", "orientation=up", "orientation"),
        ("pdf", "size=300x200", "size"),
        ("pdf", "dpi=300", "dpi"),
        ("png", "title=Zee", "title"),
        ("png", "paper=A0&dpi=300", "dpi"),
        ("png", "dpi=96&ratio=2", "dpi"),
    ] {
        let reply = service.get(&format!("/image.{format}?center=4,51&zoom=9&{query}"));
        assert_eq!((reply.status, &reply.json()["parameter"]), (400, &parameter.into()), "{query}");
    }
}

#[test]
fn a_lock_has_the_national_name_of_its_aggregation() {
    let Some(charts) = senc_testkit::shared("charts/nl-waddenzee") else { return };
    let sheet = "/image.pdf?center=5.41,53.18&scale=20000&language=national";
    let Some(text) = text(&Service::start([charts]).get(sheet)) else { return };
    assert!(text.contains("Hiddessluizen") && !text.contains("locks"), "{text}");
}
