//! GetFeatureInfo of both services: a pick as GeoJSON, as a page or as text.

use axum::http::{HeaderValue, header};
use axum::response::Response;
use senc_renderer::{Invalid, Parameters, PickOptions, Settings, View};
use serde_json::Value;

use super::required;
use crate::answer::Answer;
use crate::markup::Markup;
use crate::problem::Problem;
use crate::request::{ChartRequest, MOST_RESULTS};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum InfoFormat {
    GeoJson,
    /// The same under the name that older clients know.
    Json,
    Html,
    Text,
}

impl InfoFormat {
    pub(super) const ALL: [Self; 4] = [Self::GeoJson, Self::Json, Self::Html, Self::Text];

    pub(super) fn media_type(self) -> &'static str {
        match self {
            Self::GeoJson => "application/geo+json",
            Self::Json => "application/json",
            Self::Html => "text/html",
            Self::Text => "text/plain",
        }
    }

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::GeoJson => "geojson",
            Self::Json => "json",
            Self::Html => "html",
            Self::Text => "txt",
        }
    }

    /// Plain text if the parameter is missing, which WMS 1.1.1 allows.
    fn read(parameters: &Parameters, name: &str) -> Result<Self, Invalid> {
        required(parameters, name, &Self::ALL.map(Self::media_type).join(", "), |text| {
            let text = text.split(';').next()?.trim().replace(' ', "+");
            let named =
                |it: &Self| it.media_type().eq_ignore_ascii_case(&text) || it.extension() == text;
            if text.is_empty() { Some(Self::Text) } else { Self::ALL.into_iter().find(named) }
        })
    }
}

/// What a service calls its parameters, and how many features it gives by default.
pub(in crate::routes) struct Dialect {
    pub(super) format: &'static str,
    pub(super) pixel: [&'static str; 2],
    pub(super) count: usize,
}

impl Dialect {
    /// The middle of the pixel that is asked about, and the most features to give.
    pub(in crate::routes) fn question(
        &self,
        parameters: &Parameters,
        view: &View,
    ) -> Result<([f64; 2], usize), Invalid> {
        let [column, row] = [0, 1].map(|axis| {
            let side = view.size()[axis];
            required(parameters, self.pixel[axis], &format!("0 to {}", side - 1), |text| {
                // Leaflet's users send fractions.
                text.parse().ok().filter(|it| (0.0..f64::from(side)).contains(it)).map(f64::floor)
            })
        });
        // As the standard says, a count that is no positive number is the default.
        let count = parameters
            .get("feature_count")
            .and_then(|it| it.parse().ok())
            .filter(|count| *count > 0);
        Ok(([column? + 0.5, row? + 0.5], count.unwrap_or(self.count).min(MOST_RESULTS)))
    }
}

pub(super) async fn answer(
    request: &ChartRequest,
    dialect: &Dialect,
    view: View,
    settings: Settings,
) -> Result<Response, Problem> {
    let format = InfoFormat::read(&request.parameters, dialect.format)?;
    let (pixel, limit) = dialect.question(&request.parameters, &view)?;
    let (atlas, link) = (request.atlas.clone(), request.linker());
    let pick = move || {
        let mut options = PickOptions::default();
        (options.limit, options.link) = (limit, &link);
        let picked = atlas.pick(&view, pixel, &settings, &options)?;
        Ok(match format {
            InfoFormat::Html => Answer::new("text/html; charset=utf-8", page(&picked)),
            InfoFormat::Text => Answer::new("text/plain; charset=utf-8", listing(&picked)),
            _ => Answer::new(format.media_type(), picked.to_string()),
        })
    };
    Ok(without_scripts(request.respond(request.app.pool.tiles.run(pick).await?)))
}

/// For an answer that may be a page of a chart's own text.
pub(in crate::routes) fn without_scripts(mut response: Response) -> Response {
    let policy = HeaderValue::from_static("default-src 'none'; style-src 'unsafe-inline'");
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, policy);
    response
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn heading(properties: &Value) -> String {
    let [name, class, cell] = ["name", "class", "cell"].map(|key| text(&properties[key]));
    if cell.is_empty() { name.to_owned() } else { format!("{name} ({class} in {cell})") }
}

/// The label and value of each line of a feature's description.
fn description(properties: &Value) -> impl Iterator<Item = [&str; 2]> {
    items(&properties["description"]).map(|line| [text(&line["label"]), text(&line["value"])])
}

/// The name and URL of each of its files.
fn files(properties: &Value) -> impl Iterator<Item = [&str; 2]> {
    items(&properties["files"]).map(|file| [text(&file["name"]), text(&file["url"])])
}

pub(in crate::routes) fn page(picked: &Value) -> Vec<u8> {
    const STYLE: &str = "body{font:14px sans-serif}th{text-align:left;padding-right:1em}";
    Markup::html_page("Features", STYLE, |page| {
        for properties in items(&picked["features"]).map(|feature| &feature["properties"]) {
            page.leaf("h3", heading(properties));
            page.element("table", |page| {
                for [label, value] in description(properties) {
                    page.element("tr", |page| {
                        page.leaf("th", label);
                        page.leaf("td", value);
                    });
                }
            });
            for [name, url] in files(properties) {
                page.element("p", |p| p.element_with("a", &[("href", url)], |a| a.text(name)));
            }
        }
    })
}

fn listing(picked: &Value) -> String {
    let mut lines = Vec::new();
    for properties in items(&picked["features"]).map(|feature| &feature["properties"]) {
        lines.push(heading(properties));
        let pairs = description(properties).chain(files(properties));
        lines.extend(pairs.map(|[label, value]| format!("  {label}: {value}")));
    }
    // An empty body would go out with status 204, which clients take for a failure.
    if lines.is_empty() {
        return "no features were found\n".into();
    }
    lines.iter().map(|line| line.replace(char::is_control, " ") + "\n").collect()
}
