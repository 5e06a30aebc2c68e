//! The grammar of look-up instructions: `SY(BOYLAT13);TX(OBJNAM,…);CS(LIGHTS06)`.

use std::str::FromStr;

use senc_model::Attribute;

use crate::artwork::{PatternId, SymbolId};
use crate::colour::Colour;
use crate::drawing::{Align, Dashing, Pen, SimplePen, TextStyle};
use crate::problem::Fault;
use crate::s52::label::Template;
use crate::s52::procedures::Procedure;
use crate::s52::rules::Rules;

/// One command of an instruction, with its names resolved.
#[derive(Clone, Debug)]
pub(crate) enum Command {
    Symbol(SymbolId, Option<Rotation>),
    Stroke(Pen),
    Fill(Colour, u8),
    Pattern(PatternId),
    Text(Template, TextStyle),
    Call(Procedure),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rotation {
    Degrees(f32),
    From(Attribute),
}

/// Parses each command on its own, so that a caller can keep the good ones.
pub(crate) fn parse<'a>(
    instruction: &'a str,
    library: &'a Rules,
) -> impl Iterator<Item = Result<Command, Fault>> + 'a {
    each(instruction).map(|text| {
        parse_command(text, library).map_err(|cause| Fault::InCommand(text.into(), cause.into()))
    })
}

/// The text of each command.
pub(crate) fn each(instruction: &str) -> impl Iterator<Item = &str> {
    split_unquoted(instruction, ';').filter(|command| !command.is_empty())
}

fn parse_command(text: &str, library: &Rules) -> Result<Command, Fault> {
    let call = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let (word, arguments) = call.ok_or("a command looks like XX(…)")?;
    let arguments: Vec<&str> = split_unquoted(arguments, ',').collect();
    let symbol =
        |name: &str| library.symbols().find(name).ok_or_else(|| Fault::unknown("symbol", name));
    Ok(match (word.trim(), arguments.as_slice()) {
        ("SY", [name]) => Command::Symbol(symbol(name)?, None),
        ("SY", [name, turn]) => Command::Symbol(symbol(name)?, Some(rotation(turn, library)?)),
        ("LS", [style, width, colour]) => Command::Stroke(Pen::Simple(SimplePen {
            dashing: (Dashing::ALL.into_iter().find(|dashing| dashing.name() == *style))
                .ok_or("the style is SOLD, DASH or DOTT")?,
            width: number("the width", width, 1, 8)?,
            colour: library.colours.find(colour)?,
        })),
        ("LC", [name]) => Command::Stroke(Pen::Complex(
            library.lines().find(name).ok_or_else(|| Fault::unknown("line style", name))?,
        )),
        ("AC", [colour]) => Command::Fill(library.colours.find(colour)?, 0),
        ("AC", [colour, quarters]) => {
            Command::Fill(library.colours.find(colour)?, number("transparency", quarters, 0, 3)?)
        }
        ("AP", [name] | [name, _]) => Command::Pattern(
            library.patterns().find(name).ok_or_else(|| Fault::unknown("pattern", name))?,
        ),
        ("TX", [content, style @ ..]) => {
            let template = match unquote(content) {
                Some(literal) => Template::literal(literal),
                None => Template::parse("%s", &[attribute(content, library)?])?,
            };
            Command::Text(template, text_style(style, library)?)
        }
        ("TE", [format, attributes, style @ ..]) => {
            let format = unquote(format).ok_or("the format goes in single quotes")?;
            let attributes = unquote(attributes).unwrap_or(attributes).split(',');
            let attributes: Vec<_> =
                attributes.map(|it| attribute(it, library)).collect::<Result<_, _>>()?;
            Command::Text(Template::parse(format, &attributes)?, text_style(style, library)?)
        }
        ("CS", [name]) => {
            Command::Call(Procedure::find(name).ok_or_else(|| Fault::unknown("procedure", name))?)
        }
        ("SY" | "LS" | "LC" | "AC" | "AP" | "TX" | "TE" | "CS", _) => {
            return Err("wrong number of parameters".into());
        }
        _ => return Err("the commands are SY, LS, LC, AC, AP, TX, TE and CS".into()),
    })
}

fn text_style(parameters: &[&str], library: &Rules) -> Result<TextStyle, Fault> {
    let [across, down, spacing, font, dx, dy, colour, group] = parameters else {
        return Err("wrong number of parameters".into());
    };
    let font: u32 = number("the font", unquote(font).unwrap_or(font), 10_000, 99_999)?;
    let size = (font % 100) as u8;
    if !(4..=40).contains(&size) {
        return Err("the font's last two digits, its size, run from 04 to 40".into());
    }
    Ok(TextStyle {
        align: [
            [Align::Middle, Align::End, Align::Start][number("the alignment", across, 1, 3)? - 1],
            [Align::End, Align::Middle, Align::Start][number("the alignment", down, 1, 3)? - 1],
        ],
        wrap: number("the spacing", spacing, 1, 3)? == 3,
        weight: (font / 1000 % 10) as u8,
        size,
        offset: [number("the offset", dx, -9, 9)?, number("the offset", dy, -9, 9)?],
        colour: library.colours.find(colour)?,
        group: number("the text group", group, 0, 99)?,
    })
}

fn rotation(text: &str, library: &Rules) -> Result<Rotation, Fault> {
    match text.parse::<f32>() {
        Ok(degrees) if degrees.is_finite() => Ok(Rotation::Degrees(degrees)),
        _ => attribute(text, library).map(Rotation::From),
    }
}

pub(crate) fn attribute(acronym: &str, library: &Rules) -> Result<Attribute, Fault> {
    let acronym = acronym.trim();
    (library.catalogue().attribute_named(acronym).or_else(|| acronym.parse().ok().map(Attribute)))
        .ok_or_else(|| Fault::unknown("attribute", acronym))
}

pub(crate) fn number<T>(what: &str, text: &str, least: T, most: T) -> Result<T, Fault>
where
    T: FromStr + PartialOrd + std::fmt::Display,
{
    let number = text.parse().ok().filter(|number| least <= *number && *number <= most);
    number.ok_or_else(|| {
        Fault::unexpected(format!("{what} is a whole number from {least} to {most}"), text)
    })
}

fn unquote(text: &str) -> Option<&str> {
    text.strip_prefix('\'')?.strip_suffix('\'')
}

fn split_unquoted(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let at_separator = move |character| {
        quoted ^= character == '\'';
        character == separator && !quoted
    };
    text.split(at_separator).map(str::trim)
}
