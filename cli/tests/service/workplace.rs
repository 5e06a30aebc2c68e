//! A scratch folder in which commands run on one store, in a folder or in a bucket.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use senc_writer::{Chart, Feature, File};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Service, sea};

pub(crate) struct Workplace {
    folder: TempDir,
    variables: Vec<(&'static str, String)>,
}

impl Workplace {
    pub(crate) fn new() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
            variables: vec![("SENC_STORE", "store".into())],
        }
    }

    /// With its store under a new prefix of the test bucket, reached at that address.
    pub(crate) fn with_bucket(address: &str) -> Self {
        let mut place = Self::new();
        let prefix = place.folder.path().file_name().unwrap().to_str().unwrap().replace('.', "");
        place.variables = vec![
            ("SENC_STORE", format!("s3://charts/tests/{prefix}")),
            ("SENC_STORE_CACHE", "cache".into()),
            ("AWS_ENDPOINT", format!("http://{address}")),
            ("AWS_ACCESS_KEY_ID", "dummy".into()),
            ("AWS_SECRET_ACCESS_KEY", "dummy-secret".into()),
        ];
        place
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn deliver(&self, folder: &str, file: &File) {
        self.write(&format!("{folder}/{}", file.name), &file.content);
    }

    /// Deletes a file of the store.
    #[track_caller]
    pub(crate) fn lose(&self, key: &str) {
        match self.url_of(key) {
            Some(url) => self.ask_bucket(&format!("-X DELETE {url}")),
            None => fs::remove_file(self.path("store").join(key)).unwrap(),
        }
    }

    /// Overwrites a file of the store.
    #[track_caller]
    pub(crate) fn damage(&self, key: &str) {
        match self.url_of(key) {
            Some(url) => self.ask_bucket(&format!("-X PUT --data-binary rubbish {url}")),
            None => self.write(&format!("store/{key}"), "rubbish"),
        }
    }

    /// Copies a file into the store.
    #[track_caller]
    pub(crate) fn put(&self, key: &str, file: &Path) {
        let content = fs::read(file).unwrap();
        let Some(url) = self.url_of(key) else {
            return self.write(&format!("store/{key}"), content);
        };
        self.write("upload", content);
        self.ask_bucket(&format!("-T upload {url}"));
    }

    /// Deletes a bucket's leases, which would otherwise take minutes to run out.
    pub(crate) fn end_leases(&self) {
        let folder = self.url_of("leases/").unwrap();
        let (endpoint, prefix) = folder.split_once("/charts/").unwrap();
        let prefix = prefix.replace('/', "%2F");
        self.ask_bucket(&format!("-o listing {endpoint}/charts?list-type=2&prefix={prefix}"));
        for key in fs::read_to_string(self.path("listing")).unwrap().split("<Key>").skip(1) {
            let name = key.split_once('<').unwrap().0.rsplit_once('/').unwrap().1;
            self.lose(&format!("leases/{name}"));
        }
    }

    /// `None` if the store is a folder.
    fn url_of(&self, key: &str) -> Option<String> {
        let value = |name| Some(&self.variables.iter().find(|(it, _)| *it == name)?.1);
        let prefix = value("SENC_STORE")?.strip_prefix("s3://")?;
        Some(format!("{}/{prefix}/{key}", value("AWS_ENDPOINT")?))
    }

    #[track_caller]
    fn ask_bucket(&self, request: &str) {
        let signed = "--user dummy:dummy-secret --aws-sigv4 aws:amz:us-east-1:s3 \
            -H x-amz-content-sha256:UNSIGNED-PAYLOAD";
        finish(&mut self.shell(&format!("curl -fsS {signed} {request}")), 0);
    }

    /// Compiles one file as a version of its own.
    #[track_caller]
    pub(crate) fn compile(&self, file: &File) {
        self.deliver(&file.name, file);
        self.run(&format!("compile {}", file.name), 0);
    }

    /// A command line in which `senc` is the built binary. It sees none of the user's variables.
    pub(crate) fn shell(&self, line: &str) -> Command {
        let word = |word| if word == "senc" { env!("CARGO_BIN_EXE_senc") } else { word };
        let mut words = line.split(' ').map(word);
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(&self.folder).env_clear().envs(self.variables.clone());
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        self.shell(&format!("senc {arguments}"))
    }

    /// Standard output and standard error of a command that must end with that status.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str, status: i32) -> [String; 2] {
        finish(&mut self.command(arguments), status)
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"), status)[0]).unwrap()
    }

    /// The update that each cell of the newest version is at.
    #[track_caller]
    pub(crate) fn updates(&self) -> Vec<u64> {
        let cells = self.json("cells", 0);
        cells.as_array().unwrap().iter().map(|cell| cell["update"].as_u64().unwrap()).collect()
    }

    pub(crate) fn serve(&self, arguments: &str) -> Service {
        Service::spawn(&mut self.command(format!("serve {arguments}").trim()))
    }
}

#[track_caller]
pub(crate) fn finish(command: &mut Command, status: i32) -> [String; 2] {
    let output = command.output().unwrap();
    let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{command:?}: {texts:?}");
    assert!(!texts.concat().contains(|letter: char| letter.is_control() && letter != '\n'));
    texts
}

/// The address of the S3 server that `.ci/seaweedfs` starts.
pub(crate) fn bucket_address() -> Option<String> {
    let address = std::env::var("SENC_TEST_S3").ok();
    if address.is_none() {
        senc_testkit::skip("an S3 server: run the tests under .ci/seaweedfs");
    }
    address
}

/// The sea's base, and updates that each add a buoy east of the last.
pub(crate) fn sea_and_updates<const N: usize>() -> [File; N] {
    let mut chart = sea();
    std::array::from_fn(|number| match number {
        0 => chart.base().unwrap(),
        _ => {
            chart.add(Feature::point("BOYSAW", [4.065 + number as f64 / 500.0, 51.025]));
            chart.update().unwrap()
        }
    })
}

/// A cell of one buoy.
pub(crate) fn speck(number: usize) -> File {
    let mut chart = Chart::new(&format!("XX5S{number:04}"));
    chart.add(Feature::point("BOYSAW", [5.0 + number as f64, 51.0]));
    chart.base().unwrap()
}

/// Waits far longer than anything should take, since a test machine may be busy.
#[track_caller]
pub(crate) fn eventually(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never came about");
        std::thread::sleep(Duration::from_millis(50));
    }
}
