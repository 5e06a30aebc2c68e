//! `/image.png` and `senc render`.

use crate::support::{Service, sea, senc, serve, write_base};

#[test]
fn render_writes_what_the_route_answers() {
    let folder = tempfile::tempdir().unwrap();
    write_base(&mut sea(), folder.path());
    let service = Service::spawn(senc().current_dir(&folder).args([
        "serve",
        "XX5TEST1.000",
        "--store",
        "store",
    ]));
    let flags = "render --store store --center 4.065,51.03 --zoom 13.5 --size 300x200 --out a.png";
    let render = |more: &[&str]| {
        senc().current_dir(&folder).args(flags.split(' ')).args(more).output().unwrap()
    };
    assert!(render(&["--palette", "dusk", "--safety-contour", "3"]).status.success());
    let reply = service
        .get("/image.png?center=4.065,51.03&zoom=13.5&size=300x200&palette=dusk&safety_contour=3");
    assert_eq!(reply.body, std::fs::read(folder.path().join("a.png")).unwrap());
    assert_eq!(reply.picture().get_pixel(152, 103).0, [0x9b, 0x35, 0x49, 255]);
    assert_eq!(render(&["--shades", "3"]).status.code(), Some(2));
}

#[test]
fn a_box_is_shown_whole() {
    let (_folder, service) = serve([sea()], &[]);
    let picture = service.get("/image.png?bbox=4,51,4.1,51.1&size=200x100&ratio=2").picture();
    assert_eq!(picture.dimensions(), (400, 200));
    assert!((0..200).all(|y| picture.get_pixel(200, y).0[3] == 255));
    // At 51° a tenth of a degree is 0.629 times as wide as it is high.
    assert_eq!((0..400).filter(|x| picture.get_pixel(*x, 10).0[3] == 255).count(), 126);
}

#[test]
fn impossible_views_are_refused() {
    let (_folder, service) = serve([sea()], &[]);
    for (query, parameter) in [
        ("center=4,51&zoom=9&size=0x10", "size"),
        ("center=4,51&zoom=9&size=9000x9000", "size"),
        ("center=4,91&zoom=9", "center"),
        ("center=4,51&scale=-1", "scale"),
        ("center=4,51&range=0", "range"),
        ("bbox=4,52,5,51", "bbox"),
        ("center=4,51", "the place"),
    ] {
        let reply = service.get(&format!("/image.png?{query}"));
        assert_eq!((reply.status, reply.json()["parameter"].as_str()), (400, Some(parameter)));
    }
}
