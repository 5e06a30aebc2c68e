//! `senc health`: the probe for a container, which has no other program to ask the server with.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::failure::Outcome;
use crate::output::Output;

const PATIENCE: Duration = Duration::from_secs(3);

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The address that the server listens on
    #[arg(long, env = "SENC_LISTEN", default_value = "127.0.0.1:8080")]
    listen: String,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let address = &arguments.listen;
    let status =
        status_line(address).map_err(|cause| format!("{address} does not answer: {cause}"))?;
    if !status.starts_with("HTTP/1.1 200") {
        return Err(format!("{address} is not ready: {}", status.trim_end()).into());
    }
    if output.json { output.line(json!({ "ready": true })) } else { output.line("ready") }
}

fn status_line(address: &str) -> std::io::Result<String> {
    let (mut stream, mut line) = (TcpStream::connect(address)?, String::new());
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.write_all(b"GET /readyz HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n\r\n")?;
    BufReader::new(stream).read_line(&mut line)?;
    Ok(line)
}
