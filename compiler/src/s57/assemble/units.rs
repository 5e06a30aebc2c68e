//! Units and datums other than the products' own. Each is converted or refused, never misread.

use senc_model::catalogue::Edition;
use senc_model::units::METRES_PER_FOOT;
use senc_model::{Attribute, Feature, Value, attribute, class};

use crate::Fault;
use crate::s57::records::Parameters;
use crate::warnings::Warnings;

const METRES: u8 = 1;
const FEET: u8 = 2;
const WGS_84: u8 = 2;
/// Producers write either for a subfield without a value.
const UNSTATED: [u8; 2] = [0, 255];

/// The attributes whose unit is the cell's unit of heights and lengths (HUNI).
const HEIGHTS_AND_LENGTHS: [Attribute; 13] = [
    attribute::ELEVATION,
    attribute::HEIGHT,
    attribute::HORIZONTAL_ACCURACY,
    attribute::HORIZONTAL_CLEARANCE,
    attribute::LENGTH,
    attribute::WIDTH,
    attribute::ICE_THICKNESS,
    attribute::VERTICAL_ACCURACY,
    attribute::VERTICAL_CLEARANCE,
    attribute::CLEARANCE_CLOSED,
    attribute::CLEARANCE_OPEN,
    attribute::SAFE_CLEARANCE,
    attribute::VERTICAL_LENGTH,
];

/// Refuses a cell whose marks would be in the wrong place, or whose depths would be wrong.
pub(super) fn check(parameters: &Parameters, warnings: &mut Warnings) -> Result<(), Fault> {
    let refuse = |cause: &str| Err(Fault::new(format!("DSPM record: {cause}")));
    if parameters.units_per_degree == 0 || parameters.units_per_metre == 0 {
        return refuse("a multiplication factor (COMF or SOMF) is zero");
    }
    if parameters.coordinate_unit != Parameters::default().coordinate_unit {
        return refuse("its coordinates are not latitude and longitude (COUN)");
    }
    if (2..=5).contains(&parameters.depth_unit) {
        return refuse(
            "its depths are in feet or fathoms (DUNI), where the products demand metres",
        );
    }
    match parameters.height_unit {
        METRES => {}
        FEET => warnings.add("heights and lengths in feet are converted to metres", "HUNI 2"),
        unit if UNSTATED.contains(&unit) => {
            warnings.add("heights are read as metres", format_args!("HUNI {unit}"));
        }
        unit => return refuse(&format!("its unit of heights is not known (HUNI {unit})")),
    }
    match parameters.horizontal_datum {
        WGS_84 => {}
        datum if UNSTATED.contains(&datum) => {
            warnings.add("positions are read as WGS 84", format_args!("HDAT {datum}"));
        }
        datum => {
            let name = attribute::HORIZONTAL_DATUM.meaning(datum.into(), Edition::LATEST);
            let name = name.unwrap_or("another datum");
            return refuse(&format!(
                "its positions are on {name} (HDAT {datum}), where the products demand WGS 84"
            ));
        }
    }
    Ok(())
}

/// Gives a feature its heights in metres. An area with units or a datum of its own is a fault.
pub(super) fn convert(feature: &mut Feature, parameters: &Parameters) -> Result<(), Fault> {
    let height_unit = if parameters.height_unit == FEET { FEET } else { METRES };
    let expected: &[_] = match feature.class {
        class::META_UNITS => {
            &[(attribute::DEPTH_UNIT, METRES), (attribute::HEIGHT_UNIT, height_unit)]
        }
        class::META_HORIZONTAL_DATUM => &[(attribute::HORIZONTAL_DATUM, WGS_84)],
        _ => &[],
    };
    for &(code, expected) in expected {
        if let Some(found) = feature.attributes.choice(code).filter(|it| *it != u32::from(expected))
        {
            let (class, code) = (feature.class.acronym(), code.acronym(Edition::LATEST));
            return Err(Fault::new(format!(
                "{class} {}: part of the cell has other units or another datum ({code} {found})",
                feature.rcid
            )));
        }
    }
    if height_unit == FEET {
        let in_metres = |(code, value): (Attribute, &Value)| match value {
            // Rounded, so that 100 ft reads 30.48 and not 30.480000000000004.
            Value::Real(feet) if HEIGHTS_AND_LENGTHS.contains(&code) => {
                (code, Value::Real((feet * METRES_PER_FOOT * 1e4).round() / 1e4))
            }
            _ => (code, value.clone()),
        };
        feature.attributes = feature.attributes.iter().map(in_metres).collect();
    }
    Ok(())
}
