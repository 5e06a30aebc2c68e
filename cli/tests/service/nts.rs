//! Writing Notices to Skippers, and serving charts with them.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Service, senc};

pub(crate) const NAMESPACE: &str = "http://www.ris.eu/nts/4.0.4.0";
pub(crate) const ALDER_LOCK: &str = "XXWEN00001LOCKS00050";

/// The content of a `RIS_Message` of edition 4.0, which is valid from June 2026 on.
pub(crate) fn content(country: &str, number: usize, places: &str) -> String {
    format!(
        "<identification><from>Test</from><originator>Test</originator>\
         <country_code>{country}</country_code><language_code>EN</language_code>\
         <date_issue>2026-05-01T09:00:00Z</date_issue></identification>\n\
         <ftm><nts_number><organisation>Test</organisation><year>2026</year><number>{number}</number>\
         <serial_number>0</serial_number></nts_number><subject_code>ANNOUN</subject_code>\n\
         <validity_period><date_start>2026-06-01Z</date_start></validity_period>\
         <reason_code>REPAIR</reason_code>\n{places}</ftm>"
    )
}

/// Its id is `FTM-{country}-TEST-2026-{number}`. Times of the country `XX` are UTC.
pub(crate) fn message(country: &str, number: usize, places: &str) -> String {
    format!("<RIS_Message xmlns=\"{NAMESPACE}\">{}</RIS_Message>", content(country, number, places))
}

pub(crate) fn object(code: &str, name: &str, kind: &str, limitations: &str) -> String {
    format!(
        "<object><geo_object><id>{code}</id><name>{name}</name><type_code>{kind}</type_code>\
         </geo_object>{limitations}</object>"
    )
}

/// `section` is the first ten characters of a code.
pub(crate) fn stretch(section: &str, hectometres: [u32; 2], limitations: &str) -> String {
    let [from, to] = hectometres.map(|it| format!("<id>{section}00000{it:05}</id>"));
    format!(
        "<fairway_section><geo_object>{from}{to}<name>Reach</name><type_code>CAN</type_code>\
         </geo_object>{limitations}</fairway_section>"
    )
}

/// It holds all the time.
pub(crate) fn limitation(code: &str, more: &str) -> String {
    format!("<limitation><limitation_code>{code}</limitation_code>{more}</limitation>")
}

pub(crate) fn centimetres(code: &str, value: u32, indication: &str) -> String {
    limitation(
        code,
        &format!(
            "<value>{value}</value><unit>cm</unit><indication_code>{indication}</indication_code>"
        ),
    )
}

/// It holds each day of June 2026, between two hours.
pub(crate) fn daily(code: &str, [from, to]: [&str; 2]) -> String {
    format!(
        "<limitation><limitation_period><date_start>2026-06-01Z</date_start><date_end>2026-06-30Z</date_end>\
         <time_start>{from}:00</time_start><time_end>{to}:00</time_end><interval_code>DAY</interval_code>\
         </limitation_period><limitation_code>{code}</limitation_code></limitation>"
    )
}

/// A server that reads a folder of notices each second.
pub(crate) struct Office {
    pub(crate) folder: TempDir,
    pub(crate) service: Service,
}

impl Office {
    /// Without charts, it has the demo's.
    pub(crate) fn open(charts: Option<&Path>, messages: &[String]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (index, message) in messages.iter().enumerate() {
            std::fs::write(folder.path().join(format!("{index}.xml")), message).unwrap();
        }
        let mut command = senc();
        command.args(["serve", "--notice-interval=1", "--notices"]).arg(folder.path()).args(charts);
        Self { service: Service::spawn(command.stderr(Stdio::null())), folder }
    }

    /// Makes these the places of its only notice, and waits until the server has that.
    pub(crate) fn publish(&self, country: &str, places: &str) {
        let serial = |list: Value| list["features"][0]["properties"]["serial"].as_u64();
        let listed = || serial(self.service.get("/notices?time=2026-06-10T12:00Z").json());
        let next = listed().map_or(0, |it| it + 1);
        let text = message(country, 1, places)
            .replace("<serial_number>0", &format!("<serial_number>{next}"));
        std::fs::write(self.folder.path().join("0.xml"), text).unwrap();
        eventually(|| listed() == Some(next));
    }
}

#[track_caller]
pub(crate) fn eventually(holds: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds() {
        assert!(Instant::now() < deadline, "it did not happen within a minute");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// The properties of each feature of a collection.
pub(crate) fn properties(collection: &Value) -> Vec<Value> {
    let all = collection["features"].as_array().unwrap_or_else(|| panic!("{collection}"));
    all.iter().map(|it| it["properties"].clone()).collect()
}

/// Holds a document against a schema, with xmllint.
#[track_caller]
pub(crate) fn validate(document: &str, schema: &Path) {
    let Some(xmllint) = senc_testkit::program("xmllint") else { return };
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, document).unwrap();
    let mut command = Command::new(xmllint);
    let run = command
        .args(["--noout", "--nonet", "--schema"])
        .arg(schema)
        .arg(file.path())
        .output()
        .unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
}
