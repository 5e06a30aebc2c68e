//! Two replicas over one bucket, behind nginx as `deploy/` sets it up.
#![cfg(unix)]

use std::collections::HashSet;
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crate::support::Service;
use crate::workplace::{Workplace, bucket_address, eventually, sea_and_updates};

/// The tile to which the update adds a buoy.
const UPDATED_TILE: &str = "13/4188/2741";
/// The load ends by itself after this, should the test fail before it ends it.
const LONGEST_LOAD: Duration = Duration::from_secs(120);

fn start_nginx(place: &Workplace, replicas: &[Service]) -> Option<Service> {
    let nginx = senc_testkit::program("nginx")?;
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
    let folders = folders.map(|name| format!("{name}_temp_path {name};")).concat();
    let mut config = include_str!("../../../deploy/nginx.conf")
        .replace("listen 8080;", &format!("listen {address}; {folders}"));
    for (number, replica) in (1..).zip(replicas) {
        config = config.replace(&format!("replica-{number}:8080"), replica.host());
    }
    assert!(!config.contains(":8080;"));
    place.write("nginx.conf", config);
    let mut command = Command::new(nginx);
    command.arg("-p").arg(place.path("")).args(["-c", "nginx.conf", "-e", "error.log", "-g"]);
    let process = command.arg("daemon off; master_process off; pid pid;").spawn().unwrap();
    let proxy = Service::at(process, format!("http://{address}"));
    eventually(|| TcpStream::connect(address).is_ok());
    Some(proxy)
}

#[test]
fn no_request_fails_while_a_replica_stops_and_a_version_is_published() {
    let Some(bucket) = bucket_address() else { return };
    let (place, [base, update]) = (Workplace::with_bucket(&bucket), sea_and_updates());
    place.compile(&base);
    let mut replicas = ["one", "two"].map(|cache| place.serve(&format!("--store-cache {cache}")));
    let Some(proxy) = start_nginx(&place, &replicas) else { return };

    let tile = format!("/tiles/day/all/{UPDATED_TILE}.png");
    let paths = [
        &tile,
        &format!("/tiles/dusk/all/{UPDATED_TILE}@2x.webp"),
        &format!("/tiles/day/all/{UPDATED_TILE}.mvt"),
        "/image.jpg?bbox=4,51,4.1,51.1&size=200x200&scale_bar=on",
    ];
    for path in paths {
        let [one, two] = replicas.each_ref().map(|replica| replica.get(path));
        assert!(one.status == 200 && one.body == two.body, "{path}");
        assert_eq!(one.header("etag"), two.header("etag"));
    }

    let (done, answered, start) = (AtomicBool::new(false), AtomicUsize::new(0), Instant::now());
    let client = |path: &str| {
        let mut bodies = HashSet::new();
        while !done.load(Ordering::Relaxed) && start.elapsed() < LONGEST_LOAD {
            let reply = proxy.get(path);
            assert_eq!(reply.status, 200, "{path}: {}", reply.text());
            bodies.insert(reply.body);
            answered.fetch_add(1, Ordering::Relaxed);
        }
        assert!(bodies.len() <= 2, "{path} is as in the one version or the other");
    };
    let some_load = || {
        let enough = answered.load(Ordering::Relaxed) + 400;
        eventually(|| answered.load(Ordering::Relaxed) > enough);
    };
    let before = proxy.get(&tile).body;
    std::thread::scope(|scope| {
        for path in paths.into_iter().cycle().take(8) {
            scope.spawn(|| client(path));
        }
        some_load();
        assert!(replicas.iter().all(|it| !it.get("/metrics").text().contains("hits_total 0\n")));
        let publishing = scope.spawn(|| place.compile(&update));
        replicas[0].terminate();
        assert!(replicas[0].process.wait().unwrap().success());
        publishing.join().unwrap();
        eventually(|| proxy.get(&tile).body != before);
        some_load();
        done.store(true, Ordering::Relaxed);
    });
    assert!(proxy.get(&format!("/v/1{tile}")).body == before);
}
