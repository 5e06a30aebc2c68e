//! `/legend` and `/symbols/{palette}/{name}.{svg,png}`: the library's artwork.

use axum::http::{HeaderValue, header};
use axum::response::Response;
use senc_preslib::internal::{LibraryInternals, Palette};
use senc_renderer::internal::{
    Legend, LegendEntry, LegendKind, ParametersInternals, RendererInternals, SettingsInternals,
};
use senc_renderer::{ImageFormat, Invalid, Parameters};
use serde_json::json;

use crate::answer::Answer;
use crate::markup::Markup;
use crate::problem::Problem;
use crate::request::ChartRequest;

const STYLE: &str = "body{font:14px system-ui;margin:1rem}\
    a{color:inherit;margin-right:1em}form{margin:1rem 0}input{font:inherit;padding:.4em;margin-left:.5em}\
    div{display:grid;grid-template-columns:repeat(auto-fill,minmax(9rem,1fr));gap:1rem}\
    figure{margin:0}img{display:block;height:4rem;width:100%;object-fit:scale-down}\
    img[src^=data]{object-fit:cover}figcaption{text-align:center}small{display:block}";

/// A page for a browser, and JSON for any other client.
pub(super) async fn legend(request: ChartRequest) -> Result<Response, Problem> {
    let (renderer, settings, parameters) =
        (request.atlas.renderer(), request.settings()?, &request.parameters);
    let (palette, locale) = (settings.palette(), renderer.locale(&settings)?);
    let html = match parameters.get("format") {
        Some("html") => true,
        Some("json") => false,
        Some(other) => return Err(Invalid::new("format", other, "html or json").into()),
        None => request.accepts("text/html"),
    };
    let has_fills = match parameters.get("fills") {
        Some("on") => true,
        None | Some("off") => false,
        Some(other) => return Err(Invalid::new("fills", other, "on or off").into()),
    };
    let legend =
        Legend::new(renderer.library().rules(), (&settings, &locale), request.segment("q"));
    let answer = if html {
        Answer::new("text/html; charset=utf-8", page(&legend, palette, parameters))
    } else {
        let base = format!("{}/", request.base_url());
        let entries = legend.entries.iter().filter(|it| has_fills || it.kind != LegendKind::Fill);
        Answer::json_list(entries.map(|it| {
            json!({
                "name": it.name,
                "kind": it.kind.name(),
                "group": it.group,
                "meaning": it.meaning,
                "image": image(it, &base, palette),
                "ground": legend.ground,
            })
        }))
    };
    let mut response = request.respond(answer);
    response.headers_mut().append(header::VARY, HeaderValue::from_static("accept"));
    Ok(response)
}

fn image(entry: &LegendEntry, base: &str, palette: Palette) -> String {
    entry.swatch.clone().unwrap_or_else(|| {
        let name: String = form_urlencoded::byte_serialize(entry.name.as_bytes()).collect();
        format!("{base}symbols/{}/{name}.svg?kind={}", palette.name(), entry.kind.name())
    })
}

fn page(legend: &Legend, palette: Palette, parameters: &Parameters) -> Vec<u8> {
    // The tables for a wheelhouse have no colour in which a page can be read.
    let colours = match palette {
        Palette::Day | Palette::DayWhiteback | Palette::Light => "background:#fff;color:#16242e",
        _ => "color-scheme:dark;background:#050607;color:#9aa7b0",
    };
    let style = format!("{STYLE}html{{{colours}}}img{{background:{}}}", legend.ground);
    let kept = |but| parameters.iter().filter(move |it| it.0 != but);
    Markup::html_page(&legend.title, &style, |page| {
        page.element("main", |page| {
            page.leaf("h1", &legend.title);
            page.element("nav", |page| {
                for name in Palette::ALL.iter().map(|palette| palette.name()) {
                    let mut query = form_urlencoded::Serializer::new(String::new());
                    let query =
                        query.extend_pairs(kept("palette")).append_pair("palette", name).finish();
                    page.element_with("a", &[("href", &format!("?{query}"))], |a| a.text(name));
                }
            });
            page.element("form", |page| {
                for (name, value) in kept("q") {
                    page.empty("input", &[("type", "hidden"), ("name", name), ("value", value)]);
                }
                page.element("label", |page| {
                    page.text(&legend.filter);
                    let filter = parameters.get("q").unwrap_or_default();
                    page.empty("input", &[("type", "search"), ("name", "q"), ("value", filter)]);
                });
            });
            for group in legend.entries.chunk_by(|a, b| a.group == b.group) {
                page.leaf("h2", &group[0].group);
                page.element("div", |page| group.iter().for_each(|it| figure(page, it, palette)));
            }
        });
    })
}

fn figure(page: &mut Markup, entry: &LegendEntry, palette: Palette) {
    page.element("figure", |page| {
        page.empty("img", &[("loading", "lazy"), ("alt", ""), ("src", &image(entry, "", palette))]);
        page.element("figcaption", |page| {
            page.text(&entry.meaning);
            page.leaf("small", &entry.name);
        });
    });
}

pub(super) async fn symbol(request: ChartRequest) -> Result<Response, Problem> {
    let wanted = request.parameters.get("kind");
    let mut kinds = LegendKind::OF_ARTWORK.to_vec();
    kinds.retain(|kind| wanted.is_none_or(|name| name == kind.name()));
    if let Some(name) = wanted.filter(|_| kinds.is_empty()) {
        return Err(Invalid::new("kind", name, "symbol, line or pattern").into());
    }
    let ratio = request.parameters.number("ratio", "a number from 0.5 to 4")?.unwrap_or(1.0);
    if !(0.5..=4.0).contains(&ratio) {
        return Err(Invalid::new("ratio", ratio, "a number from 0.5 to 4").into());
    }
    let (name, extension) = request.file();
    let (name, extension) = (name.to_owned(), extension.to_owned());
    let (renderer, palette) = (request.atlas.renderer().clone(), request.settings()?.palette());
    let draw = move || {
        let library = renderer.library();
        let mut all = kinds.iter().flat_map(|kind| kind.artworks(library.rules()));
        let artwork = all.find(|artwork| artwork.name.eq_ignore_ascii_case(&name));
        let artwork = artwork.ok_or_else(|| {
            Problem::not_found(format!("there is no symbol {name:?}; /legend lists them"))
        })?;
        match extension.as_str() {
            "svg" => Ok(Answer::new("image/svg+xml", library.rules().svg(artwork, palette))),
            "png" => Ok(Answer::new(
                "image/png",
                renderer.artwork(artwork, palette, ratio)?.0.encode(ImageFormat::Png)?,
            )),
            other => Err(Invalid::new("format", other, "svg or png").into()),
        }
    };
    let mut response = request.respond(request.app.pool.tiles.run(draw).await?);
    // A user's SVG may hold a script, and must not run it as one of our pages.
    response.headers_mut().insert(
        header::CONTENT_SECURITY_POLICY,
        HeaderValue::from_static("default-src 'none'; sandbox"),
    );
    Ok(response)
}
