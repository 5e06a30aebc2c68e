//! Proxies, keys, CORS, logs, metrics and the API description.

use std::io::Read;
use std::process::Stdio;

use serde_json::Value;

use crate::support::{SEA_TILE, Service, python_client, sea, senc, serve, write_base};

const SECRET: &str = "open-sesame";

#[test]
fn every_url_handed_out_starts_from_the_public_one_and_has_the_key() {
    let flags = ["--public-url", "https://example.org/tiles/", "--api-key", SECRET];
    let (_folder, service) = serve([sea()], &flags);
    for path in [
        "/tiles/day/all.json",
        "/styles/day/all.json",
        "/wms?request=GetCapabilities",
        "/wmts/1.0.0/WMTSCapabilities.xml",
    ] {
        // A proxy may take the prefix off, or leave it on.
        let get =
            |prefix| service.send("GET", &format!("{prefix}{path}"), &[("x-api-key", SECRET)], &[]);
        let text = get("").text();
        assert_eq!(text, get("/tiles").text());
        let urls: Vec<_> =
            text.split('"').filter(|it| it.starts_with("https://example.org/tiles/")).collect();
        assert!(!urls.is_empty() && !text.contains("127.0.0.1"), "{text}");
        for url in urls {
            assert!(url.contains(&format!("key={SECRET}")), "{url}");
        }
    }
}

#[test]
fn charts_need_a_key_and_probes_do_not() {
    let (_folder, service) = serve([sea()], &["--api-key", &format!("other,{SECRET}")]);
    let tile = format!("/tiles/day/all/{SEA_TILE}.png");
    for path in
        [&tile, "/v/1/cells", "/cells?key=wrong", "/cells?key=", "/metrics", "/wms", "/nowhere"]
    {
        let reply = service.get(path);
        assert_eq!((reply.status, reply.header("www-authenticate")), (401, "Bearer"), "{path}");
        assert_eq!(reply.header("access-control-allow-origin"), "*");
    }
    assert_eq!(
        ["/healthz", "/readyz", "/openapi.json"].map(|path| service.get(path).status),
        [200; 3]
    );
    assert_eq!(
        service.get(&format!("{tile}?KEY={SECRET}")).header("cache-control"),
        "public, no-cache"
    );
    let by_header =
        service.send("GET", &tile, &[("authorization", &format!("Bearer {SECRET}"))], &[]);
    assert_eq!((by_header.status, by_header.header("cache-control")), (200, "private, no-cache"));
}

#[test]
fn only_the_listed_origins_are_allowed() {
    let (_folder, service) =
        serve([sea()], &["--cors-origin", "https://a.example/", "--api-key", SECRET]);
    let from = |method, origin| {
        let headers = [("origin", origin), ("access-control-request-headers", "authorization")];
        service.send(method, "/image.png", &headers, &[])
    };
    let preflight = from("OPTIONS", "https://a.example");
    assert_eq!(
        (preflight.status, preflight.header("access-control-allow-headers")),
        (204, "authorization")
    );
    for (origin, allowed) in [("https://a.example", "https://a.example"), ("https://b.example", "")]
    {
        let reply = from("GET", origin);
        assert_eq!(
            [reply.header("access-control-allow-origin"), reply.header("vary")],
            [allowed, "origin"]
        );
    }
}

#[test]
fn the_log_is_json_and_holds_no_key() {
    let folder = tempfile::tempdir().unwrap();
    write_base(&mut sea(), folder.path());
    let store = folder.path().join("store");
    assert!(
        senc()
            .arg("compile")
            .arg(folder.path())
            .arg("--store")
            .arg(&store)
            .output()
            .unwrap()
            .status
            .success()
    );
    let mut command = senc();
    command.args([
        "serve",
        "--access-log",
        "--log-format",
        "json",
        "--log-level",
        "debug",
        "--store",
    ]);
    let mut service =
        Service::spawn(command.arg(&store).env("SENC_API_KEY", SECRET).stderr(Stdio::piped()));
    service.get(&format!("/cells?a=%1b&key={SECRET}"));
    service.get(&format!("/nowhere?k%65y={SECRET}"));
    service.send("GET", "/wms", &[("x-api-key", SECRET)], &[]);
    service.get("/healthz");
    let (mut stderr, mut log) = (service.process.stderr.take().unwrap(), String::new());
    drop(service);
    stderr.read_to_string(&mut log).unwrap();
    assert!(!log.contains(SECRET), "{log}");
    let lines = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let requests = lines.filter(|line| line["message"] == "request");
    let requests: Vec<_> =
        requests.map(|it| format!("{} {} {}", it["path"], it["query"], it["status"])).collect();
    assert_eq!(requests, [r#""/cells" "a=%1b" 200"#, r#""/nowhere" "" 404"#, r#""/wms" "" 400"#]);

    let help = senc().args(["serve", "--help"]).env("SENC_API_KEY", SECRET).output().unwrap();
    assert!(!String::from_utf8_lossy(&help.stdout).contains(SECRET));
}

#[test]
fn a_budget_that_cannot_work_gets_a_warning() {
    let log = |flags: &str| {
        let mut command = senc();
        let mut service =
            Service::spawn(command.arg("serve").args(flags.split(' ')).stderr(Stdio::piped()));
        let stderr = service.process.stderr.take().unwrap();
        drop(service);
        std::io::read_to_string(stderr).unwrap()
    };
    assert!(log("--memory 1").contains("--memory 1 cannot be kept"));
    assert!(log("--memory 64 --tile-cache 500").contains("takes all of --memory 64"));
    assert!(!log("--memory 64").contains("--memory"));
}

#[test]
fn metrics_and_openapi_pass_the_tools_of_their_formats() {
    let (_folder, service) = serve([sea()], &[]);
    python_client("operations.py", &service.address);
}
