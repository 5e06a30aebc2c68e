//! Carries out steps in a scratch folder that starts as a copy of `charts/`.
//!
//! | Step | What it does |
//! |---|---|
//! | `write FILE TEXT` | Writes a file; `\n` ends a line. |
//! | `read FILE` | Reads one. |
//! | `[NAME=VALUE…] senc …` | Runs a command. `senc serve` stays up until the next, and logs to `serve.log`. |
//! | `GET PATH`, `POST PATH`, … | Asks that server. |
//!
//! Options follow a step, each after ` | `:
//!
//! | Option | Meaning |
//! |---|---|
//! | `brief` | Gives only the status, and any parameter that is refused. |
//! | `depth=N` | Looks only N levels into JSON. |
//! | `base` | Keeps the answer. |
//! | `compare` | Notes if the answer differs from the one that was kept. |
//! | `body=TEXT`, `NAME: VALUE` | The request's body, and a header. |
//!
//! `{address}`, `{etag}` and `{build}` stand for the last that the server gave.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

use crate::{Facts, Outcome, facts};

pub struct Session {
    program: PathBuf,
    server: Option<Server>,
    folder: TempDir,
    placeholders: BTreeMap<&'static str, String>,
    base: Vec<u8>,
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        // Either fails only if the server has already gone.
        let _ = (self.0.kill(), self.0.wait());
    }
}

impl Session {
    pub fn new(program: PathBuf, charts: &Path) -> Outcome<Self> {
        let folder = tempfile::tempdir()?;
        copy(charts, folder.path())?;
        Ok(Self { program, server: None, folder, placeholders: BTreeMap::new(), base: Vec::new() })
    }

    pub fn run(&mut self, step: &str) -> Outcome<Facts> {
        let fill = |step: String, (name, value): (&&str, &String)| step.replace(name, value);
        let step = self.placeholders.iter().fold(step.to_owned(), fill);
        let mut options = Vec::from_iter(step.split(" | "));
        let action = options.remove(0);
        let (mut found, body) = match action.split_once(' ') {
            None if action.is_empty() => return Ok(Facts::new()),
            Some(("#", _)) => return Ok(Facts::new()),
            Some(("write", _)) => return self.write(&step).map(|()| Facts::new()),
            Some(("read", file)) => {
                (Facts::from(["exists".into()]), fs::read(self.folder.path().join(file))?)
            }
            Some((method @ ("GET" | "HEAD" | "POST" | "PUT" | "OPTIONS"), path)) => {
                self.request(method, path, &options)?
            }
            _ => self.command(action)?,
        };
        let depth = options.iter().find_map(|option| option.strip_prefix("depth="));
        found.extend(facts::of_content(&body, depth.map_or(Ok(usize::MAX), str::parse)?)?);
        if options.contains(&"brief") {
            let kept = ["status ", "exit ", "json .parameter = "];
            found.retain(|fact| kept.iter().any(|start| fact.starts_with(start)));
        }
        if options.contains(&"compare") && body != self.base {
            found.insert("unlike base".into());
        }
        if options.contains(&"base") {
            self.base = body;
        }
        Ok(found)
    }

    fn write(&self, step: &str) -> Outcome {
        let [_, file, text] = step.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            return Err("write takes a file and its text".into());
        };
        let file = self.folder.path().join(file);
        fs::create_dir_all(file.parent().ok_or("no folder")?)?;
        Ok(fs::write(file, text.replace("\\n", "\n"))?)
    }

    fn command(&mut self, line: &str) -> Outcome<(Facts, Vec<u8>)> {
        let (variables, arguments) = line.split_once("senc ").ok_or("no such step")?;
        let mut command = Command::new(&self.program);
        for (name, _) in env::vars_os() {
            if name.to_string_lossy().starts_with("SENC_") {
                command.env_remove(name);
            }
        }
        command.envs(variables.split(' ').filter_map(|pair| pair.split_once('=')));
        command.args(arguments.split(' ')).current_dir(&self.folder).stdin(Stdio::null());
        if arguments.split(' ').next() == Some("serve") && !arguments.ends_with("--help") {
            return self.serve(command);
        }
        let output = command.output()?;
        let status = output.status.code().ok_or("it was killed")?;
        Ok((Facts::from([format!("exit {status}")]), output.stdout))
    }

    fn serve(&mut self, mut command: Command) -> Outcome<(Facts, Vec<u8>)> {
        self.server = None;
        let log = self.folder.path().join("serve.log");
        command.stdout(Stdio::piped()).stderr(fs::File::create(&log)?);
        let server = self.server.insert(Server(command.spawn()?));
        let mut line = String::new();
        BufReader::new(server.0.stdout.as_mut().ok_or("no output")?).read_line(&mut line)?;
        let Some(address) = line.split('/').nth(2) else {
            return Err(format!("it did not start: {}", fs::read_to_string(log)?).into());
        };
        self.placeholders.insert("{address}", address.into());
        Ok((Facts::from(["listening".into()]), line.into()))
    }

    fn request(&mut self, method: &str, path: &str, options: &[&str]) -> Outcome<(Facts, Vec<u8>)> {
        let address = self.placeholders.get("{address}").ok_or("no server is running")?;
        let mut request = ureq::http::Request::builder().method(method);
        let mut body = "";
        for option in options {
            if let Some(text) = option.strip_prefix("body=") {
                body = text;
            } else if let Some((name, value)) = option.split_once(": ") {
                request = request.header(name, value);
            }
        }
        let request = request.uri(format!("http://{address}{path}"));
        let client = ureq::Agent::config_builder().proxy(None).http_status_as_error(false);
        let client = client.build().new_agent();
        let mut answer = match body {
            "" => client.run(request.body(())?)?,
            text => client.run(request.body(text)?)?,
        };
        let mut found = facts::of_headers(answer.headers())?;
        found.insert(format!("status {}", answer.status().as_u16()));
        let body = answer.body_mut().read_to_vec()?;
        if let Some(etag) = answer.headers().get("etag") {
            self.placeholders.insert("{etag}", etag.to_str()?.into());
        }
        if let Some((_, rest)) = String::from_utf8_lossy(&body).split_once("build=") {
            let build = rest.chars().take_while(char::is_ascii_alphanumeric);
            self.placeholders.insert("{build}", build.collect());
        }
        if found.contains("header content-type application/vnd.mapbox-vector-tile")
            && !found.contains("header content-encoding gzip")
        {
            found.extend(facts::of_vector_tile(&body)?);
        }
        Ok((found, body))
    }
}

fn copy(from: &Path, to: &Path) -> Outcome {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        match entry.file_type()?.is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name()))?,
            false => drop(fs::copy(entry.path(), to.join(entry.file_name()))?),
        }
    }
    Ok(())
}
