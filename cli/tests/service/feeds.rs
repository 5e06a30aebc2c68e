//! Notices from URLs and web services, and sources that fail.

use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde_json::json;

use crate::nts::{
    self, ALDER_LOCK, content, eventually, limitation, message, object, properties, stretch,
};
use crate::publisher::{Publisher, Question};
use crate::support::{Service, senc};

const LIST: &str = "/notices?time=2026-06-10T12:00Z";
const SOAP: &str = "http://schemas.xmlsoap.org/soap/envelope/";
const SECOND: &str = "http://www.ris.eu/nts.ms/2.0.4.0";
const THIRD: &str = "https://ris.cesni.eu/_assets/NtS_MS/3.0.5.0";

fn envelope(body: &str) -> String {
    format!("<s:Envelope xmlns:s=\"{SOAP}\"><s:Body>{body}</s:Body></s:Envelope>")
}

/// From one text to the end of another.
fn part<'a>(text: &'a str, from: &str, to: &str) -> &'a str {
    &text[text.find(from).unwrap()..text.rfind(to).unwrap() + to.len()]
}

/// The schema within a WSDL, as a file that imports the local one of the messages.
fn schema_of(wsdl: &str, messages: &str, folder: &Path) -> Option<PathBuf> {
    let shared = senc_testkit::shared("ris/nts")?;
    let text = std::fs::read_to_string(shared.join(format!("wsdl/nts-ms-{wsdl}.wsdl"))).unwrap();
    let schema = part(&text, "<xs:schema", "</xs:schema>");
    let remote = schema.split("schemaLocation=\"").nth(1).unwrap().split('"').next().unwrap();
    std::fs::copy(shared.join(format!("xsd/nts-{messages}.xsd")), folder.join("nts.xsd")).unwrap();
    std::fs::write(folder.join("service.xsd"), schema.replace(remote, "nts.xsd")).unwrap();
    Some(folder.join("service.xsd"))
}

/// A service of one version, which gives 40 messages a page whatever is asked. It keeps what was said.
fn web_service(
    namespace: &'static str,
    schema: &'static str,
    all: Vec<String>,
    said: Arc<Mutex<Vec<String>>>,
) -> Publisher {
    Publisher::start(move |Question { body, soap_action, .. }| {
        if !body.contains(namespace) || !soap_action.is_some_and(|it| it.contains("get_messages")) {
            return (
                500,
                envelope(
                    "<s:Fault><faultcode>s:Client</faultcode><faultstring>No such operation</faultstring></s:Fault>",
                ),
            );
        }
        let query = roxmltree::Document::parse(&body).unwrap();
        let field = |name: &str| {
            query.descendants().find(|it| it.tag_name().name() == name).unwrap().text().unwrap()
        };
        let offset: usize = field("offset").parse().unwrap();
        let page = Vec::from_iter(
            all.iter()
                .skip(offset)
                .take(40)
                .map(|it| format!("<m:result_message>{it}</m:result_message>")),
        );
        let result = match (field("message_type"), namespace) {
            ("FTM", _) => format!(
                "{}<m:paging_result><m:offset>{offset}</m:offset><m:count>{}</m:count><m:total_count>{}</m:total_count></m:paging_result>",
                page.concat(),
                page.len(),
                all.len()
            ),
            (_, SECOND) => "<m:result_error>e010</m:result_error>".into(),
            _ => String::new(),
        };
        let result = format!(
            "<m:get_messages_result xmlns:m=\"{namespace}\" xmlns=\"{schema}\">{result}</m:get_messages_result>"
        );
        said.lock().unwrap().extend([
            part(&body, "<get_messages_query", "</get_messages_query>").into(),
            result.clone(),
        ]);
        (200, envelope(&result))
    })
}

#[test]
fn a_web_service_of_either_version_is_read_page_by_page() {
    let place = stretch("XXWEN00001", [10, 20], &limitation("CAUTIO", ""));
    let fourth = Vec::from_iter((1..=95).map(|number| content("BE", number, &place)));
    let fifth =
        vec![part(include_str!("../notices/5.0.xml"), "<identification>", "</ftm>").to_owned()];
    for (namespace, schema, [wsdl, xsd], messages, notices) in [
        (SECOND, nts::NAMESPACE, ["2.0.4.0", "4.0.4.0-hotfix"], fourth, 95),
        (THIRD, "https://ris.cesni.eu/_assets/NtS_XSD/5.0.5.0", ["3.0.5.0", "5.0.5.0"], fifth, 2),
    ] {
        let said = Arc::default();
        let service = web_service(namespace, schema, messages, Arc::clone(&said))
            .subscriber(&["--notices", "@/nts?wsdl"]);
        eventually(|| properties(&service.get(LIST).json()).len() == notices);
        assert_eq!(service.get("/feeds").json()[0]["state"], "current");
        let folder = tempfile::tempdir().unwrap();
        if let Some(schema) = schema_of(wsdl, xsd, folder.path()) {
            said.lock().unwrap().iter().for_each(|it| nts::validate(it, &schema));
        }
    }
}

#[test]
fn a_source_that_fails_is_kept_until_it_is_stale_and_the_answers_say_so() {
    let closed =
        message("XX", 1, &object(ALDER_LOCK, "Alder Lock", "LCK", &limitation("OBSTRU", "")));
    let reply = Arc::new(Mutex::new((200, closed.clone())));
    let publisher = Publisher::start({
        let reply = reply.clone();
        move |_| reply.lock().unwrap().clone()
    });
    let [patient, strict] = ["1440", "0"].map(|age| {
        publisher.subscriber(&[
            "--notices",
            "@/all.xml?key=secret",
            "--notice-interval",
            "1",
            "--notice-max-age",
            age,
        ])
    });
    let voyage = "/voyage?from=Wend@3&to=Wend@7&length=40&beam=5&draught=1.5&air_draught=4&depart=2026-06-10T08:00Z";
    let becomes = |service: &Service, health: &str, verdict: &str| {
        eventually(|| service.get(LIST).header("senc-notices") == health);
        let (answer, tile) = (
            service.get(voyage).json(),
            service.get("/tiles/day/standard/15/16617/10411.png?notices=on"),
        );
        assert_eq!(
            [&answer["notices"], &answer["verdict"], &json!(tile.header("senc-notices"))],
            [health, verdict, health]
        );
    };
    becomes(&patient, "current", "blocked");
    *reply.lock().unwrap() = (503, "Back soon".into());
    becomes(&patient, "kept", "blocked");
    becomes(&strict, "missing", "unknown");
    let feeds = patient.get("/feeds").text();
    assert!(feeds.contains("503") && !feeds.contains("secret"), "{feeds}");
    *reply.lock().unwrap() = (200, closed);
    becomes(&strict, "current", "blocked");
}

#[test]
fn a_server_starts_while_its_urls_are_silent() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/", silent.local_addr().unwrap());
    let service = Service::spawn(
        senc().args(["serve", "--gauges", &url, "--notices", &url]).env("NO_PROXY", "*"),
    );
    let feeds = service.get("/feeds").json();
    assert_eq!([&feeds[0]["problem"], &feeds[1]["problem"]], ["it has not answered yet"; 2]);
    assert_eq!(service.get(LIST).header("senc-notices"), "missing");
}
