//! A cell that cannot be read for a moment.

use senc_store::Store;
use senc_store::internal::EntryInternals;
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{Service, senc, write_base};

#[test]
fn unreadable_survey_under_a_hazard_gives_an_error_and_then_the_right_picture() {
    let mut river = Chart::new("XX7RIVER").inland("2.5");
    river.add(Feature::area("DEPARE", rectangle(8.0, 50.0, 8.1, 50.1)).with("DRVAL1=0.5"));
    river.add(Feature::area("OBSTRN", rectangle(8.01, 50.01, 8.09, 50.09)).with("VALSOU=0.5"));
    // Far from the view, so that only the hazard's portrayal asks for it.
    let mut survey = Chart::new("XXB7SURV").bathymetric();
    survey.add(Feature::area("DEPARE", rectangle(8.08, 50.08, 8.1, 50.1)).with("DRVAL1=0.5"));
    let folder = tempfile::tempdir().unwrap();
    [river, survey].iter_mut().for_each(|chart| write_base(chart, folder.path()));
    let store = folder.path().join("store");
    let compiled = senc().arg("compile").arg(folder.path()).arg("--store").arg(&store).output();
    assert!(compiled.unwrap().status.success());
    let serve = || Service::spawn(senc().args(["serve", "--store"]).arg(&store));
    let paths = ["/image.png?center=8.01,50.01&zoom=16&category=all", "/pick?lon=8.01&lat=50.01"];
    let right = serve().get(paths[0]).picture();

    let id = Store::open(&store)
        .unwrap()
        .latest()
        .unwrap()
        .entry("XXB7SURV")
        .unwrap()
        .cell()
        .to_string();
    let (object, aside) =
        (store.join("objects").join(&id[..2]).join(&id[2..]), folder.path().join("aside"));
    let service = serve();
    std::fs::rename(&object, &aside).unwrap();
    for reply in paths.map(|path| service.get(path)) {
        assert_eq!((reply.status, reply.header("cache-control")), (500, "no-store"));
        assert!(reply.text().contains("XXB7SURV"));
    }
    std::fs::rename(&aside, &object).unwrap();
    assert!(service.get(paths[0]).picture() == right);
    assert_eq!(service.get(paths[1]).status, 200);
}
