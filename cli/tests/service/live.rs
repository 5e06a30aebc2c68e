//! A running server while versions are published, files are dropped, and its bucket goes away.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::{io, thread};

use senc_writer::{Chart, Feature, rectangle};

use crate::support::Service;
use crate::workplace::*;

/// The tile in which the updates put their buoys, and in which the halves meet.
const NEAR_TILE: &str = "13/4188/2741";

fn tile(address: &str) -> String {
    format!("/tiles/day/all/{address}.png")
}

fn version(service: &Service) -> u64 {
    service.get("/versions").json()[0]["version"].as_u64().unwrap()
}

/// A sea of two cells that meet in the near tile. Each step makes both shallower at once.
fn halves() -> [[senc_writer::File; 4]; 2] {
    [("XX5WEST1", 4.0, 4.06), ("XX5EAST1", 4.06, 4.1)].map(|(name, west, east)| {
        let mut chart = Chart::new(name).scale(20_000);
        let water = chart.add(Feature::area("DEPARE", rectangle(west, 51.0, east, 51.1)));
        [40, 12, 1, -1].map(|depth| {
            let depths = [format!("DRVAL1={depth}"), format!("DRVAL2={}", depth + 1)];
            chart.change(water, |water| water.with_all(depths));
            if depth == 40 { chart.base() } else { chart.update() }.unwrap()
        })
    })
}

#[test]
fn no_request_fails_or_mixes_versions_while_they_are_published_and_collected() {
    let (place, [west, east]) = (Workplace::new(), halves());
    let publish = |step: usize| {
        [&west[step], &east[step]].iter().for_each(|file| place.deliver("charts", file));
        place.run("compile charts", 0);
    };
    publish(0);
    let (service, done) = (place.serve("--tile-cache 0"), AtomicBool::new(false));
    let seen = Mutex::new(std::collections::BTreeSet::new());
    thread::scope(|scope| {
        let client = || {
            while !done.load(Ordering::Relaxed) {
                let picture = service
                    .get(&format!(
                        "{}?safety_contour=10&shallow_contour=2&deep_contour=30",
                        tile(NEAR_TILE)
                    ))
                    .picture();
                assert_eq!(picture.get_pixel(5, 128), picture.get_pixel(250, 128));
                seen.lock().unwrap().insert(picture.get_pixel(5, 128).0);
                thread::sleep(std::time::Duration::from_millis(5));
            }
        };
        let _clients = [scope.spawn(client), scope.spawn(client)];
        let publisher = scope.spawn(|| {
            for step in 1..4 {
                eventually(|| seen.lock().unwrap().len() == step);
                publish(step);
                place.run("gc --keep 2 --keep-days 0", 0);
            }
            eventually(|| seen.lock().unwrap().len() == 4);
        });
        let outcome = publisher.join();
        done.store(true, Ordering::Relaxed);
        outcome.unwrap();
    });
    assert_eq!(service.get(&format!("/v/1{}", tile(NEAR_TILE))).status, 404);
}

#[test]
fn update_changes_the_etag_of_its_own_tile_alone() {
    let (place, [base, update]) = (Workplace::new(), sea_and_updates());
    place.compile(&base);
    let service = place.serve("");
    let etags =
        || [NEAR_TILE, "13/4187/2739"].map(|it| service.get(&tile(it)).header("etag").to_owned());
    let before = etags();
    place.compile(&update);
    eventually(|| version(&service) == 2);
    let after = etags();
    assert!(after[0] != before[0] && after[1] == before[1]);
    assert_eq!(service.get(&format!("/v/1{}", tile(NEAR_TILE))).header("etag"), before[0]);
}

#[test]
fn watched_folder_is_compiled_as_files_land() {
    let (place, [base, update]) = (Workplace::new(), sea_and_updates());
    place.write("inbox/.keep", "");
    let service = place.serve("inbox --watch");
    assert_eq!(service.get("/cells").text(), "[]");
    for (number, file) in [base, update].iter().enumerate() {
        place.deliver(&format!("inbox/week {number}"), file);
        eventually(|| service.get("/cells").json()[0]["update"] == number);
    }
    assert_eq!(version(&service), 2);
}

/// Passes connections on to the bucket, until it is told to leave them unanswered.
struct Relay {
    address: String,
    /// `None` while the bucket is up.
    stalled: Arc<Mutex<Option<Vec<TcpStream>>>>,
    open: Arc<Mutex<Vec<TcpStream>>>,
}

impl Relay {
    fn to(bucket: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap().to_string();
        let relay = Self { address, stalled: Arc::default(), open: Arc::default() };
        let (stalled, open) = (relay.stalled.clone(), relay.open.clone());
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let mut stalled = stalled.lock().unwrap();
                if let Some(stalled) = &mut *stalled {
                    stalled.push(client);
                    continue;
                }
                let server = TcpStream::connect(&bucket).unwrap();
                for ends in [[&client, &server], [&server, &client]] {
                    let [mut from, mut to] = ends.map(|end| end.try_clone().unwrap());
                    thread::spawn(move || {
                        (io::copy(&mut from, &mut to), to.shutdown(Shutdown::Both))
                    });
                }
                open.lock().unwrap().push(client);
            }
        });
        relay
    }

    fn set_up(&self, up: bool) {
        *self.stalled.lock().unwrap() = (!up).then(Vec::new);
        self.open
            .lock()
            .unwrap()
            .drain(..)
            .for_each(|client| drop(client.shutdown(Shutdown::Both)));
    }
}

#[test]
fn server_goes_on_with_what_it_holds_while_its_bucket_is_silent() {
    let Some(relay) = bucket_address().map(Relay::to) else { return };
    let (place, [base, update]) = (Workplace::with_bucket(&relay.address), sea_and_updates());
    [base, speck(1), speck(2)].iter().for_each(|file| place.deliver("charts", file));
    place.run("compile charts", 0);
    let image = |lon: f64| format!("/image.png?center={lon},51&zoom=14&size=64x64");
    // Another process has left the first speck in the cache.
    let cached = place.serve("").get(&image(6.0)).picture();
    let service = place.serve("");
    service.get(&tile(NEAR_TILE)).picture();

    relay.set_up(false);
    for path in [image(7.0), tile("13/4255/2742"), tile("13/4255/2742").replace("png", "mvt")] {
        let reply = service.get(&path);
        assert_eq!((reply.status, reply.header("cache-control")), (503, "no-store"), "{path}");
    }
    assert_eq!(service.get(&tile("13/4187/2739")).picture().get_pixel(9, 9).0[3], 255);
    assert_eq!(service.get(&image(6.0)).picture(), cached);
    let impatient = [("AWS_READ_TIMEOUT", "1s"), ("AWS_MAX_ATTEMPTS", "2")];
    let [_, said] = finish(place.command("compile charts").envs(impatient), 1);
    assert!(said.contains("s3://charts/tests/"), "{said}");

    relay.set_up(true);
    place.compile(&update);
    eventually(|| service.get("/cells").json()[2]["update"] == 1);
    assert!(service.get(&image(7.0)).picture().pixels().any(|pixel| pixel.0[3] > 0));
}
