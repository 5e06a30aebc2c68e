//! Each message is one line, and in a JSON log each line is JSON.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::Value;

use crate::support::Service;
use crate::workplace::{Workplace, bucket_address, eventually, finish, sea_and_updates};

#[track_caller]
fn objects(text: &str) -> Vec<Value> {
    let read = |line| serde_json::from_str(line).unwrap_or_else(|_| panic!("not JSON: {line}"));
    text.lines().map(read).collect()
}

#[test]
fn a_watching_server_prints_only_json_at_any_level() {
    for level in ["debug", "error"] {
        let (place, [base]) = (Workplace::new(), sea_and_updates());
        place.deliver("inbox", &base);
        place.write("inbox/XX5FIRST.000", "not a chart");
        let line = "serve inbox --watch --json --listen 127.0.0.1:0 --log-format json --log-level";
        let mut command = place.command(&format!("{line} {level}"));
        command.stdout(Stdio::piped()).stderr(File::create(place.path("log")).unwrap());
        let (mut server, mut started) =
            (Service::at(command.spawn().unwrap(), String::new()), String::new());
        BufReader::new(server.process.stdout.take().unwrap()).read_line(&mut started).unwrap();
        place.write("inbox/XX5LATER.000", "nor is this");
        let log = || fs::read_to_string(place.path("log")).unwrap();
        eventually(|| log().contains("XX5LATER") && log().ends_with('\n'));
        drop(server);

        let lines = objects(&log());
        for file in ["XX5FIRST.000", "XX5LATER.000"] {
            let line = lines.iter().find(|it| it["message"].as_str().unwrap().contains(file));
            assert_eq!([&line.unwrap()["level"], &line.unwrap()["kind"]], ["ERROR", "refused"]);
        }
        assert!(objects(&started)[0]["address"].as_str().unwrap().starts_with("http://127.0.0.1:"));
    }
}

#[test]
fn the_error_that_ends_a_server_is_json_too() {
    for level in ["info", "off"] {
        let line = format!("serve --listen 127.0.0.1:0 --log-format json --log-level {level}");
        let lines = objects(&Workplace::new().run(&line, 1).concat());
        assert_eq!(lines.len(), 1);
        assert_eq!(lines[0]["kind"], "error");
        assert!(lines[0]["message"].as_str().unwrap().contains("is not a chart store"));
    }
}

#[test]
#[cfg(unix)]
fn a_file_name_cannot_forge_a_line() {
    let place = Workplace::new();
    place.write("in/a\nerror: forged\u{9b}/XX5TEST1.000", "not a chart");
    for format in ["text", "json"] {
        let [_, said] =
            place.run(&format!("serve in --listen 127.0.0.1:0 --log-format {format}"), 1);
        assert!(said.contains(r"\u000aerror: forged") && said.lines().count() == 2, "{said}");
    }
}

#[test]
fn a_fault_in_a_toml_file_is_one_line_that_names_its_place() {
    let place = Workplace::new();
    for text in ["shades = four", "shades 4", "shades = \"4", "[shades", "text = [1,", "date = 1"] {
        place.write("profiles/ferry.toml", format!("date = 2025-01-31\r\n{text}"));
        for (option, status) in [("--profiles profiles", 1), ("--config profiles/ferry.toml", 2)] {
            let [_, said] = place.run(&format!("serve --listen 127.0.0.1:0 {option}"), status);
            assert!(said.starts_with("error: profiles/ferry.toml: line 2: "), "{said}");
            assert!(said.lines().count() == 1 && !said.contains(r"\u00"), "{said}");
        }
    }
}

#[test]
fn a_refusal_by_the_bucket_is_one_plain_line() {
    let Some(bucket) = bucket_address() else { return };
    let place = Workplace::with_bucket(&bucket);
    let [_, said] = finish(place.command("cells").env("AWS_SECRET_ACCESS_KEY", "mistyped"), 1);
    assert!(said.contains("SignatureDoesNotMatch"), "{said}");
    assert!(said.lines().count() == 1 && !said.contains(r"\u00"), "{said}");
}
