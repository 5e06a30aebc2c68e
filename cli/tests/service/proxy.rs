//! A proxy on loopback before the S3 server, which spoils chosen requests.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Barrier, Mutex};
use std::thread;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    /// The request is passed on late.
    Stall(Duration),
    /// It is passed on once others have come this far.
    Meet(&'static Barrier),
    /// It is not passed on, and gets this status and error code.
    Refuse(u16, &'static str),
    /// It is carried out, and then the connection closes.
    CloseAfter,
    /// It is carried out, and then answered with status 500.
    FailAfter,
    /// It is carried out, and never answered.
    SilenceAfter,
}

pub(crate) const SLOW_DOWN: Fault = Fault::Refuse(503, "SlowDown");
pub(crate) const CONFLICT: Fault = Fault::Refuse(409, "ConditionalRequestConflict");

/// The faults to come, each with the words that the head of its request has.
type Plan = Mutex<Vec<(&'static str, Fault)>>;

pub(crate) struct Proxy {
    pub(crate) address: String,
    plan: Arc<Plan>,
}

impl Proxy {
    pub(crate) fn to(bucket: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy =
            Self { address: listener.local_addr().unwrap().to_string(), plan: Arc::default() };
        let plan = proxy.plan.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let (bucket, plan) = (bucket.clone(), plan.clone());
                thread::spawn(move || pass_on(&client, &bucket, &plan));
            }
        });
        proxy
    }

    /// Runs `act`, and spoils the first requests that have all of `words` in their heads.
    #[track_caller]
    pub(crate) fn spoil<T>(
        &self,
        words: &'static str,
        faults: &[Fault],
        act: impl FnOnce() -> T,
    ) -> T {
        self.plan.lock().unwrap().extend(faults.iter().map(|fault| (words, *fault)));
        let outcome = act();
        let left = self.plan.lock().unwrap().clone();
        assert!(left.is_empty(), "these never struck: {left:?}");
        outcome
    }
}

/// One request to a connection, so that answers need not be parsed.
fn pass_on(mut client: &TcpStream, bucket: &str, plan: &Plan) -> io::Result<()> {
    let (mut reader, mut head) = (BufReader::new(client), String::new());
    while !head.ends_with("\r\n\r\n") {
        if reader.read_line(&mut head)? == 0 {
            return Ok(());
        }
    }
    let length = head.lines().find_map(|line| line.strip_prefix("content-length: "));
    let mut body = vec![0; length.map_or(0, |it| it.parse().unwrap())];
    reader.read_exact(&mut body)?;
    let fault = {
        let mut plan = plan.lock().unwrap();
        let due = plan.iter().position(|(words, _)| words.split(' ').all(|it| head.contains(it)));
        due.map(|at| plan.remove(at).1)
    };
    match fault {
        Some(Fault::Stall(time)) => thread::sleep(time),
        Some(Fault::Meet(others)) => _ = others.wait(),
        Some(Fault::Refuse(status, code)) => return refuse(client, status, code),
        _ => {}
    }
    let mut server = TcpStream::connect(bucket)?;
    write!(server, "{}\r\nconnection: close\r\n\r\n", head.trim_end())?;
    server.write_all(&body)?;
    // Once the answer begins, the request has been carried out.
    server.peek(&mut [0])?;
    match fault {
        Some(Fault::CloseAfter) => Ok(()),
        Some(Fault::FailAfter) => refuse(client, 500, "InternalError"),
        Some(Fault::SilenceAfter) => io::copy(&mut reader, &mut io::sink()).map(drop),
        _ => io::copy(&mut server, &mut client).map(drop),
    }
}

fn refuse(mut client: &TcpStream, status: u16, code: &str) -> io::Result<()> {
    let body = format!("<Error><Code>{code}</Code></Error>");
    let headers = format!("connection: close\r\ncontent-length: {}", body.len());
    write!(client, "HTTP/1.1 {status} {code}\r\n{headers}\r\n\r\n{body}")
}
