//! Queues, limits and stopping. Nothing here is timed: one cell's object is a named pipe, so that a
//! drawing of that cell lasts until the test lets it end.
#![cfg(unix)]

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use senc_store::Store;
use senc_store::internal::EntryInternals;
use senc_writer::{Chart, Feature, rectangle};
use tempfile::TempDir;

use crate::support::{SEA_TILE, Service, sea, senc, serve, write_base};
use crate::workplace::eventually;

const STALLED_TILE: &str = "/tiles/day/all/16/40058/32758.png";
const STALLED_IMAGE: &str = "/image.png?center=40.05,0.05&zoom=16";
/// It needs the cell that can be released, and after it one that never loads.
const ENDLESS_IMAGE: &str = "/image.png?center=40.1,0.05&zoom=16";
/// Long enough for the slowest machine; reached only when a test fails.
const PATIENCE: Duration = Duration::from_secs(60);

/// A server with one thread to a lane, and a cell that does not load until it is released.
struct Stalling {
    service: Service,
    pipe: PathBuf,
    content: Vec<u8>,
    _folder: TempDir,
}

impl Stalling {
    fn start(flags: &[&str]) -> Self {
        let (folder, limits) = (tempfile::tempdir().unwrap(), rectangle(40.0, 0.0, 40.1, 0.1));
        let mut slow = Chart::new("XX5SLOW1").scale(20_000);
        slow.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
        slow.add(Feature::area("LNDARE", limits));
        let mut later = Chart::new("XX5SLOW2").scale(20_000);
        later.add(Feature::area("LNDARE", rectangle(40.1, 0.0, 40.2, 0.1)));
        [sea(), slow, later].iter_mut().for_each(|chart| write_base(chart, folder.path()));
        let store = folder.path().join("store");
        let compile = senc().arg("compile").arg(folder.path()).arg("--store").arg(&store).output();
        assert!(compile.unwrap().status.success());

        let snapshot = Store::open(&store).unwrap().latest().unwrap();
        let [(pipe, content), _] = ["XX5SLOW1", "XX5SLOW2"].map(|name| {
            let pipe =
                find(&store, &snapshot.entry(name).unwrap().cell().to_string()[8..]).unwrap();
            let content = std::fs::read(&pipe).unwrap();
            std::fs::remove_file(&pipe).unwrap();
            assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
            (pipe, content)
        });
        let mut command = senc();
        command.args(["serve", "--threads", "1", "--store"]).arg(&store).args(flags);
        let service = Service::spawn(&mut command);
        // From here on the tiles' settings are not novel.
        assert_eq!(service.get("/tiles/day/all/16/0/0.png").status, 200);
        Self { service, pipe, content, _folder: folder }
    }

    fn release(&self) {
        std::fs::write(&self.pipe, &self.content).unwrap();
    }

    /// Sends a request, and leaves the answer to [`status`].
    fn ask(&self, path: &str) -> TcpStream {
        send(&self.service, &format!("GET {path} HTTP/1.1\r\nhost: a\r\n\r\n"))
    }

    #[track_caller]
    fn wait_for(&self, sample: &str) {
        eventually(|| self.service.get("/metrics").text().lines().any(|line| line == sample));
    }
}

fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut paths = std::fs::read_dir(folder).ok()?.map(|entry| entry.unwrap().path());
    paths.find_map(|path| {
        if path.to_string_lossy().contains(name) { Some(path) } else { find(&path, name) }
    })
}

fn send(service: &Service, text: &str) -> TcpStream {
    let mut stream = TcpStream::connect(service.host()).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.write_all(text.as_bytes()).unwrap();
    stream
}

/// Empty if the server hangs up without an answer.
fn status(stream: &mut TcpStream) -> String {
    let mut start = String::new();
    stream.take(12).read_to_string(&mut start).unwrap();
    start.trim_start_matches("HTTP/1.1 ").to_owned()
}

#[test]
fn concurrent_requests_for_one_tile_draw_it_once() {
    let stalling = Stalling::start(&["--tile-cache", "0"]);
    let mut clients: Vec<_> = (0..8).map(|_| stalling.ask(STALLED_TILE)).collect();
    stalling.wait_for("senc_tile_cache_misses_total 9");
    stalling.release();
    assert!(clients.iter_mut().all(|client| status(client) == "200"));
    stalling.wait_for("senc_jobs_started_total{lane=\"tiles\"} 1");
}

#[test]
fn a_shared_drawing_goes_on_when_its_first_client_leaves() {
    let stalling = Stalling::start(&["--tile-cache", "0"]);
    let first = stalling.ask(STALLED_TILE);
    stalling.wait_for("senc_jobs_running{lane=\"tiles\"} 1");
    let mut second = stalling.ask(STALLED_TILE);
    stalling.wait_for("senc_tile_cache_misses_total 3");
    first.shutdown(Shutdown::Write).unwrap();
    // The server has seen it leave once it closes its own end.
    assert_eq!((&first).read(&mut [0]).unwrap_or(0), 0);
    stalling.release();
    assert_eq!(status(&mut second), "200");
    stalling.wait_for("senc_jobs_started_total{lane=\"tiles\"} 1");
}

#[test]
fn work_for_a_client_that_has_gone_is_dropped() {
    let stalling = Stalling::start(&[]);
    let mut patient = stalling.ask(STALLED_TILE);
    stalling.wait_for("senc_jobs_running{lane=\"tiles\"} 1");
    let impatient = stalling.ask(&format!("/tiles/day/all/{SEA_TILE}.png"));
    stalling.wait_for("senc_jobs_waiting{lane=\"tiles\"} 1");
    drop(impatient);
    stalling.wait_for("senc_jobs_dropped_total{lane=\"tiles\"} 1");
    stalling.release();
    assert_eq!(status(&mut patient), "200");
    stalling.wait_for("senc_jobs_running{lane=\"tiles\"} 0");
    stalling.wait_for("senc_jobs_started_total{lane=\"tiles\"} 1");
}

#[test]
fn images_and_ever_new_settings_fill_their_own_queues_while_tiles_go_on() {
    let stalling = Stalling::start(&["--queue", "1"]);
    let mut held = Vec::new();
    for (lane, path) in
        [("large", format!("{STALLED_IMAGE}&")), ("novel", format!("{STALLED_TILE}?"))]
    {
        for (depth, state) in [(1, "running"), (2, "waiting")] {
            held.push(stalling.ask(&format!("{path}safety_depth={depth}")));
            stalling.wait_for(&format!("senc_jobs_{state}{{lane=\"{lane}\"}} 1"));
        }
        let refused = stalling.service.get(&format!("{path}safety_depth=3"));
        assert_eq!((refused.status, refused.header("retry-after")), (503, "1"));
    }
    assert_eq!(status(&mut stalling.ask(&format!("/tiles/day/all/{SEA_TILE}.png"))), "200");
    stalling.release();
    assert!(held.iter_mut().all(|client| status(client) == "200"));
}

#[test]
fn ever_new_settings_do_not_grow_the_tile_cache_past_its_budget() {
    let (_folder, service) = serve([sea()], &["--tile-cache", "1"]);
    let cells = format!("{}XX5TEST1", "A,".repeat(250));
    for step in 0..300 {
        let path = format!("/tiles/day/all/{SEA_TILE}.mvt?safety_depth={step}&cells={cells}");
        assert_eq!(service.get(&path).status, 200);
    }
    let metrics = service.get("/metrics").text();
    let bytes = metrics.lines().find_map(|line| line.strip_prefix("senc_tile_cache_bytes "));
    assert!((900_000..=1 << 20).contains(&bytes.unwrap().parse::<u32>().unwrap()), "{bytes:?}");
}

#[test]
fn sigterm_fails_readiness_first_and_lets_running_requests_finish() {
    let mut stalling = Stalling::start(&["--shutdown-delay", "3"]);
    let address = stalling.service.host().to_owned();
    let health = || senc().args(["health", "--listen", &address]).output().unwrap().status.code();
    assert_eq!(health(), Some(0));
    let (mut running, mut idle) = (stalling.ask(STALLED_TILE), send(&stalling.service, ""));
    stalling.wait_for("senc_jobs_running{lane=\"tiles\"} 1");
    stalling.service.terminate();
    eventually(|| stalling.service.get("/readyz").status == 503);
    assert_eq!(health(), Some(1));
    assert_eq!(status(&mut idle), "");
    assert!(TcpStream::connect(&address).is_err());
    stalling.release();
    assert_eq!(status(&mut running), "200");
    assert!(stalling.service.process.wait().unwrap().success());
}

#[test]
fn long_and_slow_requests_are_cut_short() {
    let (_folder, service) = serve([sea()], &["--client-timeout", "1"]);
    let post = "POST /image.png HTTP/1.1\r\nhost: a\r\n";
    let chunk = format!("200001\r\n{}", " ".repeat(0x20_0001));
    let requests = [
        (format!("{post}content-length: 2097153\r\n\r\n"), "413"),
        (format!("{post}transfer-encoding: chunked\r\n\r\n{chunk}"), "413"),
        (format!("{post}content-length: 9\r\n\r\n{{"), "408"),
        (format!("{post}cookie: {}\r\n\r\n", "a".repeat(33_000)), "431"),
        (post.to_owned(), ""),
        (String::new(), ""),
    ];
    for (mut stream, expected) in requests.map(|(text, expected)| (send(&service, &text), expected))
    {
        assert_eq!(status(&mut stream), expected);
    }
}

#[test]
fn a_connection_past_the_limit_waits_until_one_ends() {
    let (_folder, service) = serve([sea()], &["--connections", "1", "--client-timeout", "1"]);
    let mut first = send(&service, "");
    assert_eq!(status(&mut send(&service, "GET /healthz HTTP/1.1\r\nhost: a\r\n\r\n")), "200");
    first.set_nonblocking(true).unwrap();
    assert_eq!(status(&mut first), "", "the first was closed before the second was served");
}

#[test]
fn drawing_stops_when_its_client_has_left() {
    let server = Stalling::start(&[]);
    let client = server.ask(ENDLESS_IMAGE);
    // This returns once the drawing waits for the cell.
    let mut pipe = std::fs::File::create(&server.pipe).unwrap();
    client.shutdown(Shutdown::Write).unwrap();
    // The server has seen it leave once it closes its own end.
    assert_eq!((&client).read(&mut [0]).unwrap_or(0), 0);
    pipe.write_all(&server.content).unwrap();
    drop(pipe);
    server.wait_for(r#"senc_jobs_running{lane="large"} 0"#);
}

#[test]
fn drawing_stops_at_its_time_limit() {
    let server = Stalling::start(&["--draw-timeout", "3"]);
    let reply = server.service.get(ENDLESS_IMAGE);
    assert_eq!(reply.status, 503);
    assert!(reply.text().contains("time limit of 3 s"), "{}", reply.text());
    server.release();
    server.wait_for(r#"senc_jobs_running{lane="large"} 0"#);
}
