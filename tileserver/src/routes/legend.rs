//! `/legend` and `/symbols/{palette}/{name}.{svg,png}`: the library's artwork.

use std::fmt::Write;

use axum::http::{HeaderValue, header};
use axum::response::Response;
use senc_preslib::Library;
use senc_preslib::internal::LibraryInternals;
use senc_preslib::internal::{Artwork, Escaped, Palette};
use senc_renderer::internal::{ParametersInternals, RendererInternals, SettingsInternals};
use senc_renderer::{ImageFormat, Invalid};
use serde_json::json;

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

/// A symbol, a line style and a pattern can share a name; `kind` then tells them apart.
const KINDS: [(&str, &str); 3] =
    [("symbol", "Symbols"), ("line", "Line styles"), ("pattern", "Patterns")];

fn artworks<'a>(library: &'a Library, kind: &str) -> Vec<&'a Artwork> {
    match kind {
        "symbol" => library.rules().symbols().iter().map(|(_, symbol)| symbol).collect(),
        "line" => library.rules().lines().iter().map(|(_, line)| &line.artwork).collect(),
        _ => library.rules().patterns().iter().map(|(_, pattern)| &pattern.artwork).collect(),
    }
}

/// A page for a browser, and JSON for any other client.
pub(super) async fn legend(request: ChartRequest) -> Result<Response, Problem> {
    let (library, palette) = (request.atlas.renderer().library(), request.settings()?.palette());
    let html = match request.parameters.get("format") {
        Some("html") => true,
        Some("json") => false,
        Some(other) => return Err(Invalid::new("format", other, "html or json").into()),
        None => request.accepts("text/html"),
    };
    let answer = if html {
        Answer::new("text/html; charset=utf-8", page(library, palette))
    } else {
        let base = request.base_url();
        let all = KINDS
            .iter()
            .flat_map(|(kind, _)| artworks(library, kind).into_iter().map(move |it| (kind, it)));
        let entries = all.map(|(kind, artwork)| {
            let image = format!("{base}/{}", address(artwork, kind, palette));
            json!({ "name": artwork.name, "kind": kind, "meaning": artwork.title, "image": image })
        });
        Answer::json(&entries.collect())
    };
    let mut response = request.respond(answer);
    response.headers_mut().append(header::VARY, HeaderValue::from_static("accept"));
    Ok(response)
}

fn address(artwork: &Artwork, kind: &str, palette: Palette) -> String {
    let name: String = form_urlencoded::byte_serialize(artwork.name.as_bytes()).collect();
    format!("symbols/{}/{name}.svg?kind={kind}", palette.name())
}

fn page(library: &Library, palette: Palette) -> String {
    let rgb = |token| {
        library
            .rules()
            .colour(token)
            .map(|colour| library.rules().rgb(colour, palette).to_string())
            .unwrap_or_default()
    };
    let mut page = format!(
        "<!doctype html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'>\
         <title>Legend</title><style>\
         body{{font:14px system-ui;margin:1rem;background:{};color:{}}}a{{color:inherit;margin-right:1em}}\
         div{{display:grid;grid-template-columns:repeat(auto-fill,minmax(11rem,1fr));gap:1rem}}\
         figure{{margin:0}}img{{display:block;height:4rem;width:100%;object-fit:scale-down}}\
         figcaption{{text-align:center}}b{{display:block}}</style><h1>Legend</h1><nav>",
        rgb("UIBCK"),
        rgb("UINFD"),
    );
    for name in Palette::ALL.iter().map(|palette| palette.name()) {
        let _ = write!(page, "<a href='?palette={name}'>{name}</a>");
    }
    page += "</nav>";
    for (kind, heading) in KINDS {
        let _ = write!(page, "<h2>{heading}</h2><div>");
        for artwork in artworks(library, kind) {
            let (name, title, address) =
                (Escaped(&artwork.name), Escaped(&artwork.title), address(artwork, kind, palette));
            let _ = write!(
                page,
                "<figure><img loading=lazy alt='' src='{}'><figcaption><b>{name}</b>{title}</figcaption></figure>",
                Escaped(&address)
            );
        }
        page += "</div>";
    }
    page
}

pub(super) async fn symbol(request: ChartRequest) -> Result<Response, Problem> {
    let kinds = match request.parameters.get("kind") {
        None => &KINDS[..],
        Some(kind) => KINDS
            .chunks(1)
            .find(|it| it[0].0 == kind)
            .ok_or_else(|| Invalid::new("kind", kind, "symbol, line or pattern"))?,
    };
    let ratio = request.parameters.number("ratio", "a number from 0.5 to 4")?.unwrap_or(1.0);
    if !(0.5..=4.0).contains(&ratio) {
        return Err(Invalid::new("ratio", ratio, "a number from 0.5 to 4").into());
    }
    let (name, extension) = request.file();
    let (name, extension) = (name.to_owned(), extension.to_owned());
    let (renderer, palette) = (request.atlas.renderer().clone(), request.settings()?.palette());
    let draw = move || {
        let library = renderer.library();
        let mut all = kinds.iter().flat_map(|(kind, _)| artworks(library, kind));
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
