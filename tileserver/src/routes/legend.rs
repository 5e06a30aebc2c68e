//! `/legend` and `/symbols/{palette}/{name}.{svg,png}`: the library's artwork.

use axum::http::{HeaderValue, header};
use axum::response::Response;
use senc_preslib::Library;
use senc_preslib::internal::{Artwork, LibraryInternals, Palette};
use senc_renderer::internal::{Locale, ParametersInternals, RendererInternals, SettingsInternals};
use senc_renderer::{ImageFormat, Invalid};
use serde_json::json;

use crate::answer::Answer;
use crate::markup::Markup;
use crate::problem::Problem;
use crate::request::ChartRequest;

/// A symbol, a line style and a pattern can share a name; `kind` then tells them apart.
#[derive(Clone, Copy)]
enum Kind {
    Symbol,
    Line,
    Pattern,
}

impl Kind {
    const ALL: [Self; 3] = [Self::Symbol, Self::Line, Self::Pattern];

    fn name(self) -> &'static str {
        match self {
            Self::Symbol => "symbol",
            Self::Line => "line",
            Self::Pattern => "pattern",
        }
    }

    fn heading(self) -> &'static str {
        match self {
            Self::Symbol => "Symbols",
            Self::Line => "Line styles",
            Self::Pattern => "Patterns",
        }
    }

    fn artworks(self, library: &Library) -> Vec<&Artwork> {
        let rules = library.rules();
        match self {
            Self::Symbol => rules.symbols().iter().map(|(_, symbol)| symbol).collect(),
            Self::Line => rules.lines().iter().map(|(_, line)| &line.artwork).collect(),
            Self::Pattern => rules.patterns().iter().map(|(_, it)| &it.artwork).collect(),
        }
    }
}

/// A page for a browser, and JSON for any other client.
pub(super) async fn legend(request: ChartRequest) -> Result<Response, Problem> {
    let (renderer, settings) = (request.atlas.renderer(), request.settings()?);
    let (library, palette, locale) =
        (renderer.library(), settings.palette(), renderer.locale(&settings)?);
    let html = match request.parameters.get("format") {
        Some("html") => true,
        Some("json") => false,
        Some(other) => return Err(Invalid::new("format", other, "html or json").into()),
        None => request.accepts("text/html"),
    };
    let answer = if html {
        Answer::new(
            "text/html; charset=utf-8",
            page(library, palette, (&locale, request.parameters.get("locale"))),
        )
    } else {
        let base = request.base_url();
        let all = Kind::ALL
            .into_iter()
            .flat_map(|kind| kind.artworks(library).into_iter().map(move |it| (kind, it)));
        let entries = all.map(|(kind, artwork)| {
            let image = format!("{base}/{}", address(artwork, kind, palette));
            json!({ "name": artwork.name, "kind": kind.name(), "meaning": locale.word(&artwork.title), "image": image })
        });
        Answer::json(&entries.collect())
    };
    let mut response = request.respond(answer);
    response.headers_mut().append(header::VARY, HeaderValue::from_static("accept"));
    Ok(response)
}

fn address(artwork: &Artwork, kind: Kind, palette: Palette) -> String {
    let name: String = form_urlencoded::byte_serialize(artwork.name.as_bytes()).collect();
    format!("symbols/{}/{name}.svg?kind={}", palette.name(), kind.name())
}

/// `tag` is that of the locale, if it was asked for.
fn page(library: &Library, palette: Palette, (locale, tag): (&Locale, Option<&str>)) -> Vec<u8> {
    let kept = tag.map(|it| format!("&locale={it}")).unwrap_or_default();
    let rgb = |token| {
        library
            .rules()
            .colour(token)
            .map(|colour| library.rules().rgb(colour, palette).to_string())
            .unwrap_or_default()
    };
    let style = format!(
        "body{{font:14px system-ui;margin:1rem;background:{};color:{}}}\
         a{{color:inherit;margin-right:1em}}\
         div{{display:grid;grid-template-columns:repeat(auto-fill,minmax(11rem,1fr));gap:1rem}}\
         figure{{margin:0}}img{{display:block;height:4rem;width:100%;object-fit:scale-down}}\
         figcaption{{text-align:center}}b{{display:block}}",
        rgb("UIBCK"),
        rgb("UINFD"),
    );
    Markup::html_page(locale.word("Legend"), &style, |page| {
        page.leaf("h1", locale.word("Legend"));
        page.element("nav", |page| {
            for name in Palette::ALL.iter().map(|palette| palette.name()) {
                page.element_with("a", &[("href", &format!("?palette={name}{kept}"))], |a| {
                    a.text(name)
                });
            }
        });
        for kind in Kind::ALL {
            page.leaf("h2", locale.word(kind.heading()));
            page.element("div", |page| {
                for artwork in kind.artworks(library) {
                    figure(page, (artwork, locale), &address(artwork, kind, palette));
                }
            });
        }
    })
}

fn figure(page: &mut Markup, (artwork, locale): (&Artwork, &Locale), url: &str) {
    page.element("figure", |page| {
        page.empty("img", &[("loading", "lazy"), ("alt", ""), ("src", url)]);
        page.element("figcaption", |page| {
            page.leaf("b", &artwork.name);
            page.text(locale.word(&artwork.title));
        });
    });
}

pub(super) async fn symbol(request: ChartRequest) -> Result<Response, Problem> {
    let wanted = request.parameters.get("kind");
    let mut kinds = Kind::ALL.to_vec();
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
        let mut all = kinds.iter().flat_map(|kind| kind.artworks(library));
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
