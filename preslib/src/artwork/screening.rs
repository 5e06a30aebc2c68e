//! Screens artwork, which is also served to browsers: it may not reach out of its file or run code.

use roxmltree::{Document, Node};

use crate::colour::Colours;
use crate::problem::Fault;

/// What draws or describes, and no more. Elements of other namespaces are editors' notes.
const ELEMENTS: &str = "svg g defs use symbol title desc metadata style path rect circle ellipse \
    line polyline polygon clipPath mask marker pattern linearGradient radialGradient stop";

/// The line and the cause of the first fault.
pub(crate) fn screen(svg: &str, colours: &Colours) -> Result<(), (usize, Fault)> {
    let line = |offset: usize| 1 + svg[..offset].matches('\n').count();
    let document =
        Document::parse(svg).map_err(|error| (error.pos().row as usize, Fault::Xml(error)))?;
    if !document.root_element().has_tag_name(("http://www.w3.org/2000/svg", "svg")) {
        return Err((1, "it must be an <svg> with xmlns=\"http://www.w3.org/2000/svg\"".into()));
    }
    for node in document.descendants() {
        screen_node(node).map_err(|cause| (line(node.range().start), cause))?;
    }
    for (offset, opening) in svg.match_indices("var(--") {
        let rest = svg[offset + opening.len()..].chars();
        let token: String = rest.take_while(|letter| *letter != ')').take(32).collect();
        colours.find(&token).map_err(|cause| (line(offset), cause))?;
    }
    Ok(())
}

fn screen_node(node: Node) -> Result<(), Fault> {
    let tag = node.tag_name();
    let is_live = tag.namespace().is_none_or(|namespace| {
        ["/2000/svg", "/1999/xhtml", "/Math/MathML"].iter().any(|end| namespace.ends_with(end))
    });
    if node.is_element() && is_live && !ELEMENTS.split(' ').any(|name| name == tag.name()) {
        return Err(Fault::Element(tag.name().into()));
    }
    if node.is_pi() {
        return Err("artwork may not hold a processing instruction".into());
    }
    if tag.name() == "style" {
        screen_css(&node.children().filter_map(|child| child.text()).collect::<String>())?;
    }
    for attribute in node.attributes() {
        match (attribute.name(), attribute.value()) {
            (name, _) if name.starts_with("on") && attribute.namespace().is_none() => {
                return Err(Fault::Script(name.into()));
            }
            ("href", target) if !target.starts_with('#') => {
                return Err(Fault::Link(target.into()));
            }
            (_, value) if attribute.namespace().is_none() => screen_css(value)?,
            _ => {}
        }
    }
    Ok(())
}

fn screen_css(css: &str) -> Result<(), Fault> {
    let css = css.to_ascii_lowercase();
    let is_foreign = |target: &str| !target.trim_start_matches([' ', '"', '\'']).starts_with('#');
    let reaches_out = css.split("url(").skip(1).any(is_foreign)
        || ["@import", "image-set", "\\"].iter().any(|word| css.contains(word));
    match reaches_out {
        true => Err("artwork may refer only to its own parts, as in url(#name)".into()),
        false => Ok(()),
    }
}

/// The line and the text of the first colour that is no token, and so the same in every colour table.
pub(crate) fn literal_colour(svg: &str) -> Option<(usize, String)> {
    let is_literal = |(name, value): &(&str, &str)| {
        let value = value.trim().to_ascii_lowercase();
        ["fill", "stroke", "stop-color", "color"].contains(&name.trim())
            && !["var(", "url(", "none", "inherit", "currentcolor", "transparent"]
                .iter()
                .any(|it| value.starts_with(it))
    };
    let document = Document::parse(svg).ok()?;
    let mut drawn = document
        .descendants()
        .filter(|it| it.tag_name().namespace().is_some_and(|it| it.ends_with("/2000/svg")));
    drawn.find_map(|node| {
        let css =
            node.attribute("style").or(node.text().filter(|_| node.tag_name().name() == "style"));
        let styled =
            css.unwrap_or_default().split([';', '{', '}']).filter_map(|it| it.split_once(':'));
        let (_, value) =
            node.attributes().map(|it| (it.name(), it.value())).chain(styled).find(is_literal)?;
        Some((document.text_pos_at(node.range().start).row as usize, value.trim().to_owned()))
    })
}
