//! Starting the binary and talking to it.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use image::RgbaImage;
use senc_writer::{Chart, Feature, rectangle};
use serde_json::Value;
use tempfile::TempDir;
use ureq::http::{HeaderMap, Request};

pub(crate) fn senc() -> Command {
    Command::new(env!("CARGO_BIN_EXE_senc"))
}

/// A running `senc serve`, which ends when this is dropped.
pub(crate) struct Service {
    pub(crate) process: Child,
    /// Without the last slash.
    pub(crate) address: String,
    agent: ureq::Agent,
}

pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Vec<u8>,
}

impl Service {
    pub(crate) fn start(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        Self::spawn(senc().arg("serve").args(arguments))
    }

    /// Runs a `senc serve` command on a free port.
    pub(crate) fn spawn(command: &mut Command) -> Self {
        command.args(["--json", "--listen", "127.0.0.1:0"]).stdout(Stdio::piped());
        let (mut process, mut line) = (command.spawn().unwrap(), String::new());
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let started: Value = serde_json::from_str(&line).expect("the server prints its address");
        let address = started["address"].as_str().unwrap().trim_end_matches('/').to_owned();
        Self::at(process, address)
    }

    /// Any server that runs at an address.
    pub(crate) fn at(process: Child, address: String) -> Self {
        let agent =
            ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        Self { process, address, agent }
    }

    /// Its address without the scheme.
    pub(crate) fn host(&self) -> &str {
        self.address.trim_start_matches("http://")
    }

    /// Sends it SIGTERM.
    pub(crate) fn terminate(&self) {
        let kill = format!("kill -TERM {}", self.process.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// `path` may also be a whole URL that the server handed out.
    pub(crate) fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], &[])
    }

    pub(crate) fn send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Reply {
        let url = format!("{}{}", self.address, path.trim_start_matches(&self.address));
        let request = Request::builder().method(method).uri(url);
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let response = match body.is_empty() {
            true => self.agent.run(request.body(()).unwrap()),
            false => self.agent.run(request.body(body).unwrap()),
        };
        let (parts, mut body) = response.unwrap().into_parts();
        let body = body.with_config().read_to_vec().unwrap();
        Reply { status: parts.status.as_u16(), headers: parts.headers, body }
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Reply {
    /// Empty if it is absent.
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_slice(&self.body)
            .unwrap_or_else(|_| panic!("{}: {}", self.status, self.text()))
    }

    #[track_caller]
    pub(crate) fn picture(&self) -> RgbaImage {
        assert_eq!(self.status, 200, "{}", self.text());
        image::load_from_memory(&self.body).unwrap().into_rgba8()
    }
}

/// A tile within [`sea`], just north of its buoy's.
pub(crate) const SEA_TILE: &str = "13/4188/2740";
pub(crate) const BUOY: [f64; 2] = [4.065, 51.03];

/// A sea of 6 to 8 m from 4° to 4.1° E and 51° to 51.1° N, with one buoy.
pub(crate) fn sea() -> Chart {
    let (mut chart, limits) =
        (Chart::new("XX5TEST1").scale(20_000), rectangle(4.0, 51.0, 4.1, 51.1));
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("DEPARE", limits).with_all(["DRVAL1=6", "DRVAL2=8"]));
    chart.add(Feature::point("BOYLAT", BUOY).with_all(["CATLAM=1", "COLOUR=3", "OBJNAM=<b>2"]));
    chart
}

pub(crate) fn write_base(chart: &mut Chart, folder: &Path) {
    let file = chart.base().unwrap();
    std::fs::write(folder.join(file.name), file.content).unwrap();
}

/// Serves charts from a folder, which must outlive the service.
pub(crate) fn serve(charts: impl IntoIterator<Item = Chart>, flags: &[&str]) -> (TempDir, Service) {
    let folder = tempfile::tempdir().unwrap();
    charts.into_iter().for_each(|mut chart| write_base(&mut chart, folder.path()));
    let service = Service::spawn(senc().arg("serve").arg(folder.path()).args(flags));
    (folder, service)
}

/// The least column and row with a colour, then the greatest.
#[track_caller]
pub(crate) fn extent_of(picture: &RgbaImage, colour: [u8; 4]) -> [u32; 4] {
    let found = picture.enumerate_pixels().filter(|(.., pixel)| pixel.0 == colour);
    let join =
        |a: [u32; 4], b: [u32; 4]| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])];
    found.map(|(x, y, _)| [x, y, x, y]).reduce(join).expect("some pixel has the colour")
}

/// Runs a script of `tests/clients` against a server, with the Python that `.ci/run` sets up.
#[track_caller]
pub(crate) fn python_client(script: &str, address: &str) {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let python = package.join("../target/python/bin/python");
    if !python.exists() {
        return senc_testkit::skip("target/python, which .ci/run makes");
    }
    let mut command = Command::new(python);
    command.arg(package.join("tests/clients").join(script)).arg(address).env("no_proxy", "*");
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
