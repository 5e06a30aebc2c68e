//! What each limitation code does to a ship.

use senc_model::units::{decimal, rounded};

use super::fields::{self, Context, code};
use super::{BadMessage, Flaw, periods};
use crate::notices::notice::{Audience, Direction, Effect, Limitation, ShipSize, Sizes};
use crate::xml::Element;

const ADVICE: [&str; 13] = [
    "ALTER", "PASSIN", "OVRTAK", "TURNIN", "NOBERT", "NOMOOR", "ANCHOR", "WAVWAS", "NOSHORE",
    "CAUTIO", "ALLDIR", "MINPWR", "SPEED",
];
/// For each code of an ice report: the values that close a waterway, and those that may.
const ICE: [(&str, &[&str], &[&str]); 4] = [
    ("ice_situation_code", &["NON"], &["LIM"]),
    ("ice_classification_code", &["E"], &["C", "D"]),
    ("ice_accessibility_code", &["V"], &["L", "C", "D", "H", "M", "K", "X"]),
    ("ice_condition_code", &["V"], &["M", "P", "R", "S", "U"]),
];

/// Those of a place. In 4.0 each has its periods, and since then those of its group.
pub(super) fn read(
    place: &Element,
    audiences: &[Audience],
    context: &Context,
) -> Result<Vec<Limitation>, BadMessage> {
    let grouped = place.children("limitation_group");
    let grouped = grouped.flat_map(|group| group.children("limitation").map(move |it| (it, group)));
    let all = place.children("limitation").map(|it| (it, it)).chain(grouped);
    let limitation = |(element, timed): (&Element, &Element)| {
        let name = fields::required(element, "limitation_code")?.text().unwrap_or_default();
        let (name, own) = (name.to_ascii_uppercase(), element.child("target_group").is_some());
        let number = |it: &Element| {
            let number =
                fields::value(it, Flaw::NoNumber, |it| decimal(it).filter(|it| it.abs() < 1e7))?;
            Ok((it.attribute("dimension_type").and_then(dimension), number))
        };
        let values = element.children("value").filter(|it| it.text().is_some()).map(number);
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let effect = effect(element, &name, &values)?;
        let value = values.first().filter(|_| matches!(effect, Effect::Advice | Effect::Vague));
        let ice = element.child("ice_condition").into_iter().flat_map(Element::all_children);
        Ok(Limitation {
            code: name,
            effect,
            indication: code(element, "indication_code"),
            reference: code(element, "reference_code"),
            side: code(element, "position_code").filter(|it| it != "AL"),
            value: value.map(|it| (it.1, fields::text(element, "unit").unwrap_or_default())),
            ice: ice.filter_map(|it| Some((it.name.clone(), it.text()?.to_owned()))).collect(),
            periods: periods::of(timed, context)?,
            audiences: if own { self::audiences(element) } else { audiences.to_vec() },
        })
    };
    all.map(limitation).collect()
}

fn effect(
    element: &Element,
    name: &str,
    values: &[(Option<ShipSize>, f64)],
) -> Result<Effect, BadMessage> {
    use ShipSize::*;
    let indication = code(element, "indication_code");
    let (is_reduction, is_least) =
        (indication.as_deref() == Some("RED"), indication.as_deref() == Some("MIN"));
    // The factor to the first of these units, which is also the default.
    let factor = |units: &[(&str, f64)]| {
        let known = |text: &str| units.iter().find(|it| it.0.eq_ignore_ascii_case(text));
        let found = fields::optional(element, "unit", Flaw::NoUnit, |it| known(it).copied())?;
        Ok(found.unwrap_or(units[0]).1)
    };
    let first = values.first().map(|it| it.1).filter(|it| *it > 0.0);
    let (size, is_room) = match (name, first) {
        ("OBSTRU", _) => return Ok(Effect::Closed),
        ("PAROBS", _) => return Ok(Effect::PartlyClosed),
        ("NOSERV", _) => return Ok(Effect::NoService),
        ("SERVIC", _) => return Ok(Effect::ServiceHours),
        ("NOLIM", _) => return Ok(Effect::Exemption),
        ("DELAY", Some(hours)) => return Ok(Effect::Delay(hours * factor(&[("h", 1.0)])?)),
        ("DELAY", None) => return Ok(Effect::Advice),
        ("SPEED", Some(speed)) if !is_least && !is_reduction => {
            return Ok(Effect::SpeedLimit(speed * factor(&[("km/h", 1.0), ("m/s", 3.6)])?));
        }
        _ if ADVICE.contains(&name) => return Ok(Effect::Advice),
        ("VESLEN" | "CONLEN", _) => (Some(Length), false),
        ("VESBRE" | "CONBRE", _) => (Some(Beam), false),
        ("VESDRA", _) => (Some(Draught), false),
        ("VESHEI", _) => (Some(AirDraught), false),
        ("AVALEN", _) => (Some(Length), true),
        ("CLEWID", _) => (Some(Beam), true),
        ("AVADEP" | "LEADEP", _) => (Some(Draught), true),
        ("CLEHEI", _) => (Some(AirDraught), true),
        ("PERDIM", _) => (None, false),
        _ => return Ok(Effect::Vague),
    };
    let metres = factor(&[("cm", 0.01), ("m", 1.0)])?;
    let limit = |(own, value): &(Option<ShipSize>, f64)| {
        Some((size.or(*own)?, rounded(value.abs() * metres, 3)))
    };
    Ok(match values.iter().map(limit).collect::<Option<Vec<_>>>() {
        Some(limits) if !limits.is_empty() => {
            Effect::Sizes(Sizes { limits, is_reduction, is_room, is_alternative: size.is_none() })
        }
        _ => Effect::Vague,
    })
}

fn dimension(code: &str) -> Option<ShipSize> {
    use ShipSize::*;
    let sizes = [("LEN", Length), ("BRE", Beam), ("DRA", Draught), ("HEI", AirDraught)];
    sizes.into_iter().find(|it| it.0 == code).map(|it| it.1)
}

/// Those among an element's children; none if one of them is everybody.
pub(super) fn audiences(parent: &Element) -> Vec<Audience> {
    let audience = |it: &Element| Audience {
        group: code(it, "target_group_code").filter(|it| it != "ALL"),
        direction: match code(it, "direction_code").as_deref() {
            Some("UPS") => Some(Direction::Upstream),
            Some("DWN") => Some(Direction::Downstream),
            _ => None,
        },
    };
    let all = Vec::from_iter(parent.children("target_group").map(audience));
    if all.contains(&Audience { group: None, direction: None }) { Vec::new() } else { all }
}

/// An ice report of 4.0 or 5.0, which holds while its message is valid.
pub(super) fn ice(report: &Element, context: &Context) -> Limitation {
    let said = |name| code(report, name).unwrap_or_default();
    let effect = if ICE.iter().any(|(name, closing, _)| closing.contains(&said(name).as_str())) {
        Effect::Closed
    } else if ICE.iter().any(|(name, _, hindering)| hindering.contains(&said(name).as_str())) {
        Effect::Vague
    } else {
        Effect::Advice
    };
    let ice = ICE.iter().filter_map(|(name, ..)| Some(((*name).to_owned(), code(report, name)?)));
    Limitation { ice: ice.collect(), ..while_valid("ICE", effect, context) }
}

pub(super) fn while_valid(code: &str, effect: Effect, context: &Context) -> Limitation {
    let (indication, reference, side, value, ice, audiences) = Default::default();
    let (code, periods) = (code.to_owned(), vec![context.validity.clone()]);
    Limitation { code, effect, indication, reference, side, value, ice, periods, audiences }
}
