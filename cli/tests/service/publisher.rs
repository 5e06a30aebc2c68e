//! A web server on loopback, for senc to fetch its feeds from.

use std::sync::Arc;

use crate::support::{Service, senc};

/// It stops when this is dropped.
pub(crate) struct Publisher {
    server: Arc<tiny_http::Server>,
    /// Without the last slash.
    pub(crate) address: String,
}

pub(crate) struct Question {
    /// With its query.
    pub(crate) path: String,
    pub(crate) soap_action: Option<String>,
    pub(crate) body: String,
}

impl Publisher {
    /// `answer` gives a status and a body.
    pub(crate) fn start(answer: impl Fn(Question) -> (u16, String) + Send + 'static) -> Self {
        let server = Arc::new(tiny_http::Server::http("127.0.0.1:0").unwrap());
        let (own, address) = (server.clone(), format!("http://{}", server.server_addr()));
        std::thread::spawn(move || {
            for mut request in own.incoming_requests() {
                let action = request.headers().iter().find(|it| it.field.equiv("SOAPAction"));
                let (status, body) = answer(Question {
                    path: request.url().to_owned(),
                    soap_action: action.map(|it| it.value.to_string()),
                    body: std::io::read_to_string(request.as_reader()).unwrap(),
                });
                // The server under test may have been ended by now.
                let _ = request
                    .respond(tiny_http::Response::from_string(body).with_status_code(status));
            }
        });
        Self { server, address }
    }

    /// A server with these arguments, in which `@` stands for the publisher. Each source has answered.
    pub(crate) fn subscriber(&self, arguments: &[&str]) -> Service {
        let arguments = arguments.iter().map(|it| it.replace('@', &self.address));
        let service = Service::spawn(senc().arg("serve").args(arguments).env("NO_PROXY", "*"));
        crate::nts::eventually(|| !service.get("/feeds").text().contains("not answered yet"));
        service
    }
}

impl Drop for Publisher {
    fn drop(&mut self) {
        self.server.unblock();
    }
}
