//! `/openapi.json`: the routes of `routes.toml` and the table of settings, as OpenAPI 3.1.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use axum::response::Response;
use senc_renderer::internal::Setting;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::answer::Answer;
use crate::family::Family;
use crate::keys::Key;
use crate::request::ChartRequest;

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    toml::from_str(include_str!("routes.toml")).expect("the tests read the built-in table")
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    parameters: Descriptions,
    route: Vec<Route>,
}

/// By a parameter's name: its JSON type, and what it means.
type Descriptions = BTreeMap<String, [String; 2]>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Route {
    path: String,
    id: String,
    summary: String,
    query: Vec<String>,
    own: Descriptions,
    settings: bool,
    post: Option<String>,
    takes: Vec<String>,
    gives: Vec<String>,
    unversioned: bool,
}

pub(super) async fn describe(request: ChartRequest) -> Response {
    let keyed = !request.app.config.api_keys.is_empty();
    request.respond(Answer::json(&document(&request.base_url(), keyed)))
}

fn document(base: &str, keyed: bool) -> Value {
    let paths: Map<_, _> =
        TABLE.route.iter().map(|route| (route.path.clone(), route.item(base))).collect();
    let settings: Map<_, _> = settings()
        .map(|(name, about)| (name.to_owned(), parameter(name, "query", ["string", &about])))
        .collect();
    let text = json!({ "type": "string" });
    let problem = json!({
        "type": "object",
        "properties": {
            "title": text, "status": { "type": "integer" }, "detail": text,
            "parameter": text, "accepts": text,
        },
    });
    let keys = json!({
        "query": { "type": "apiKey", "in": "query", "name": Key::PARAMETER },
        "header": { "type": "apiKey", "in": "header", "name": "X-API-Key" },
        "bearer": { "type": "http", "scheme": "bearer" },
    });
    let version = json!({ "default": "1", "description": "A number that /versions lists" });
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "senc",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "S-57 charts as tiles, images and features. Not for navigation.",
        },
        "servers": [
            { "url": base, "description": "The newest version of the store" },
            { "url": format!("{base}/v/{{version}}"), "variables": { "version": version } },
        ],
        "security": if keyed { json!([{ "query": [] }, { "header": [] }, { "bearer": [] }]) } else { json!([]) },
        "paths": paths,
        "components": { "parameters": settings, "schemas": { "Problem": problem }, "securitySchemes": keys },
    })
}

fn settings() -> impl Iterator<Item = (&'static str, String)> {
    let all = Setting::ALL.iter().map(|it| (it.name, format!("{}: {}", it.help, it.accepts)));
    all.chain([("profile", "A named set of settings; explicit settings win".into())])
}

fn parameter(name: &str, place: &str, [kind, about]: [&str; 2]) -> Value {
    json!({
        "name": name, "in": place, "required": place == "path",
        "description": about, "schema": { "type": kind },
    })
}

impl Route {
    /// Its parameters in the path and in the query, other than settings, each with its place.
    fn names(&self) -> impl Iterator<Item = (&str, &'static str)> {
        let in_path = self.path.split(['{', '}']).skip(1).step_by(2).map(|name| (name, "path"));
        in_path.chain(self.query.iter().map(|name| (name.as_str(), "query")))
    }

    fn description(&self, name: &str) -> Option<[&str; 2]> {
        Some(self.own.get(name).or(TABLE.parameters.get(name))?.each_ref().map(String::as_str))
    }

    fn item(&self, base: &str) -> Value {
        let own = self
            .names()
            .filter_map(|(name, place)| Some(parameter(name, place, self.description(name)?)));
        let settings = settings()
            .filter(|(name, _)| self.settings && self.names().all(|(own, _)| own != *name))
            .map(|(name, _)| json!({ "$ref": format!("#/components/parameters/{name}") }));
        let mut item = json!({ "parameters": Vec::from_iter(own.chain(settings)), "get": self.operation("get") });
        if let Some(body) = &self.post {
            item["post"] = self.operation("post");
            let media = self.takes.iter().map(String::as_str).chain(["application/geo+json"]);
            let content = Map::from_iter(media.map(|it| (it.to_owned(), json!({}))));
            item["post"]["requestBody"] = json!({ "description": body, "content": content });
        }
        if self.unversioned {
            item["servers"] = json!([{ "url": base }]);
        }
        item
    }

    fn operation(&self, method: &str) -> Value {
        let family = Family::of(&self.path);
        let content: Map<_, _> =
            self.gives.iter().map(|media| (media.clone(), json!({}))).collect();
        let error = match family.name() {
            "wms" | "wmts" => json!({ "application/xml": {} }),
            _ => {
                json!({ "application/problem+json": { "schema": { "$ref": "#/components/schemas/Problem" } } })
            }
        };
        let mut operation = json!({
            "operationId": format!("{method}{}", self.id),
            "summary": self.summary,
            "responses": {
                "200": { "description": "The answer", "content": content },
                "default": { "description": "An error", "content": error },
            },
        });
        if family.is_open() {
            operation["security"] = json!([]);
        }
        operation
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// A path without the names of its parameters, and without what follows one in its segment.
    fn shape(path: &str) -> String {
        let path = path.trim_start_matches("/v/{version}");
        let segments = path.split('/').map(|it| it.split_inclusive('{').next().unwrap_or_default());
        segments.collect::<Vec<_>>().join("/")
    }

    #[test]
    fn the_document_has_exactly_the_routers_paths_and_methods() {
        // axum lists its routes nowhere but in its debugging output.
        let listing = format!("{:?}", crate::routes::router());
        let listing = listing.split_once("fallback_router").unwrap().0;
        let (methods, paths) = listing.split_once("paths: ").unwrap();
        let routed = paths.split("RouteId").skip(1).map(|entry| {
            let (id, path) = (entry.split_once(':').unwrap().0, entry.split('"').nth(1).unwrap());
            let methods = methods.split("RouteId").find(|it| it.starts_with(id)).unwrap();
            (shape(path), !methods.contains("post: None"), path.starts_with("/v/"))
        });
        let described = TABLE.route.iter().flat_map(|route| {
            [false, !route.unversioned]
                .map(|versioned| (shape(&route.path), route.post.is_some(), versioned))
        });
        let (routed, described): (BTreeSet<_>, BTreeSet<_>) =
            (routed.collect(), described.collect());
        assert_eq!(
            routed.symmetric_difference(&described).collect::<Vec<_>>(),
            [] as [&(_, _, _); 0]
        );
    }

    #[test]
    fn every_route_has_a_family_and_every_parameter_a_description() {
        for route in &TABLE.route {
            assert_ne!(Family::of(&route.path), Family::UNKNOWN, "{}", route.path);
            for (name, _) in route.names() {
                assert!(route.description(name).is_some(), "{name} of {}", route.path);
            }
        }
    }
}
