//! Two replicas behind nginx as `deploy/` sets it up.
#![cfg(unix)]

use std::collections::HashSet;
use std::fs::{self, File};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crate::support::{Service, sea, serve};
use crate::workplace::{Workplace, bucket_address, eventually, sea_and_updates};

/// The tile to which the update adds a buoy.
const UPDATED_TILE: &str = "13/4188/2741";
/// The load ends by itself after this, should the test fail before it ends it.
const LONGEST_LOAD: Duration = Duration::from_secs(120);

/// A port of loopback that nothing listens on.
fn free_address() -> SocketAddr {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap()
}

/// `replicas` are two hosts with their ports. All that nginx logs goes to `nginx.log`.
fn start_nginx(place: &Workplace, replicas: [&str; 2], resolver: SocketAddr) -> Option<Service> {
    let nginx = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/nginx/sbin/nginx");
    if !nginx.exists() {
        senc_testkit::skip("target/nginx, which .ci/run makes");
        return None;
    }
    let address = free_address();
    let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
    let folders = folders.map(|name| format!("{name}_temp_path {name};")).concat();
    let mut config = include_str!("../../../deploy/nginx.conf").to_owned();
    for (deployed, here) in [
        ("listen 8080;", format!("listen {address}; {folders}")),
        ("replica-1:8080", replicas[0].into()),
        ("replica-2:8080", replicas[1].into()),
        ("127.0.0.11", resolver.to_string()),
    ] {
        assert!(config.contains(deployed), "{deployed}");
        config = config.replace(deployed, &here);
    }
    place.write("nginx.conf", config);
    let log = File::options().create(true).append(true).open(place.path("nginx.log")).unwrap();
    let mut command = Command::new(nginx);
    command.arg("-p").arg(place.path("")).args(["-c", "nginx.conf", "-e", "stderr", "-g"]);
    // Started by root, this build would look for a group that Debian lacks. Others ignore `user`.
    command.arg("daemon off; master_process off; pid pid; user root;").stderr(log);
    let proxy = Service::at(command.spawn().unwrap(), format!("http://{address}"));
    eventually(|| TcpStream::connect(address).is_ok());
    Some(proxy)
}

/// A name server that knows only the replicas, and gives both one address.
fn start_dnsmasq(program: &Path, listen: SocketAddr, replicas: &str) -> Service {
    let mut command = Command::new(program);
    command.args(["--no-daemon", "--conf-file=/dev/null", "--no-resolv", "--no-hosts"]);
    command.args(["--bind-interfaces", "--listen-address=127.0.0.1"]);
    command.arg(format!("--port={}", listen.port()));
    command.arg(format!("--host-record=replica-1,replica-2,{replicas}")).stderr(Stdio::null());
    let server = Service::at(command.spawn().unwrap(), listen.to_string());
    eventually(|| TcpStream::connect(listen).is_ok());
    server
}

#[test]
fn nginx_finds_replicas_at_a_new_address() {
    let Some(dnsmasq) = senc_testkit::program("dnsmasq") else { return };
    let (place, resolver) = (Workplace::new(), free_address());
    let (_folder, replica) = serve([sea()], &[]);
    let names = ["replica-1", "replica-2"].map(|name| replica.host().replace("127.0.0.1", name));
    let old_names = start_dnsmasq(&dnsmasq, resolver, "127.0.0.2");
    let Some(proxy) = start_nginx(&place, [&names[0], &names[1]], resolver) else { return };
    eventually(|| {
        assert_eq!(proxy.get("/cells").status, 502);
        fs::read_to_string(place.path("nginx.log")).unwrap().contains("127.0.0.2")
    });
    drop(old_names);
    let _new_names = start_dnsmasq(&dnsmasq, resolver, "127.0.0.1");
    eventually(|| proxy.get("/cells").status == 200);
}

#[test]
fn nginx_logs_failures_and_no_key() {
    const KEY: &str = "open-sesame";
    let place = Workplace::new();
    let (_folder, replica) = serve([sea()], &["--api-key", KEY]);
    let Some(proxy) = start_nginx(&place, [replica.host(); 2], free_address()) else { return };
    let page = format!("{}/?key={KEY}", proxy.address);
    let ask = |path| proxy.send("GET", &format!("{path}?key={KEY}"), &[("referer", &page)], &[]);
    assert_eq!(ask("/versions").status, 200);
    drop(replica);
    assert_eq!(ask("/cells").status, 502);
    let log = || fs::read_to_string(place.path("nginx.log")).unwrap();
    eventually(|| log().contains("/cells"));
    assert!(!log().contains(KEY) && !log().contains("/versions"), "{}", log());
    assert!(log().contains(r#""path":"/cells","status":"502""#), "{}", log());
}

#[test]
fn no_request_fails_while_a_replica_stops_and_a_version_is_published() {
    let Some(bucket) = bucket_address() else { return };
    let (place, [base, update]) = (Workplace::with_bucket(&bucket), sea_and_updates());
    place.compile(&base);
    let mut replicas = ["one", "two"].map(|cache| place.serve(&format!("--store-cache {cache}")));
    let hosts = replicas.each_ref().map(Service::host);
    let Some(proxy) = start_nginx(&place, hosts, free_address()) else { return };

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
