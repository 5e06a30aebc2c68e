//! A cell's header, from its DSID and DSPM records and the spread of its coordinates.

use jiff::civil::Date;
use senc_store::{Header, Product};

use crate::records::{Dataset, Fault, Identity, Parameters, product};
use crate::warnings::Warnings;

pub(super) fn read(
    name: &str,
    dataset: &Dataset,
    warnings: &mut Warnings,
) -> Result<Header, Fault> {
    let (identity, usual) = (&dataset.identity, Parameters::default());
    let parameters = match &dataset.parameters {
        Some(parameters) => parameters,
        None if identity.is_update => &usual,
        None => {
            return Err(Fault::new("it has no DSPM record, so its coordinates have no meaning"));
        }
    };
    check(parameters, warnings)?;
    let mut header = Header::default();
    header.name = name.to_owned();
    header.product = product_of(identity, warnings);
    header.product_edition = identity.product_edition.trim().to_owned();
    header.edition = identity.revision.edition;
    header.update = identity.revision.update;
    header.issued = date(&identity.issued);
    header.updated = date(&identity.updated);
    header.usage = identity.usage;
    header.scale = parameters.scale;
    header.agency = identity.agency;
    header.vertical_datum = parameters.vertical_datum;
    header.sounding_datum = parameters.sounding_datum;
    header.comment.clone_from(&identity.comment);
    header.grid.units_per_degree = parameters.units_per_degree;
    header.grid.units_per_metre = parameters.units_per_metre;
    header.grid.wraps = wraps(dataset, parameters.units_per_degree.into());
    Ok(header)
}

/// Refuses units that would put marks in the wrong place or give wrong depths.
fn check(parameters: &Parameters, warnings: &mut Warnings) -> Result<(), Fault> {
    let usual = Parameters::default();
    let refuse = |cause: &str| Err(Fault::new(format!("DSPM record: {cause}")));
    if parameters.units_per_degree == 0 || parameters.units_per_metre == 0 {
        return refuse("a multiplication factor (COMF or SOMF) is zero");
    }
    if parameters.coordinate_unit != usual.coordinate_unit {
        return refuse("its coordinates are not latitude and longitude (COUN)");
    }
    if (2..=5).contains(&parameters.depth_unit) {
        return refuse(
            "its depths are in feet or fathoms (DUNI), where the products demand metres",
        );
    }
    if parameters.height_unit != usual.height_unit {
        warnings.add("heights are read as metres", format_args!("HUNI {}", parameters.height_unit));
    }
    if parameters.horizontal_datum != usual.horizontal_datum {
        let datum = parameters.horizontal_datum;
        warnings.add("positions are read as WGS 84", format_args!("HDAT {datum}"));
    }
    Ok(())
}

fn product_of(identity: &Identity, warnings: &mut Warnings) -> Product {
    match (identity.product, identity.usage) {
        (product::MIO, _) | (_, product::MIO_USAGE) => Product::Mio,
        (product::BATHYMETRIC, _) => Product::Bathymetric,
        // Only inland cells have the river usages and overlays, whatever PRSP says.
        (product::INLAND, _) | (_, 7..=9 | 129..=227) => Product::Inland,
        (product::ENC, _) => Product::Enc,
        (other, _) => {
            warnings.add("an unknown product is read as ENC", format_args!("PRSP {other}"));
            Product::Enc
        }
    }
}

fn date(text: &str) -> Option<Date> {
    Date::strptime("%Y%m%d", text).ok()
}

/// Whether the cell is narrower when seen across 180°, or reaches past 180° west.
fn wraps(dataset: &Dataset, degree: i64) -> bool {
    let (mut west, mut east) = ([i64::MAX, i64::MIN], [i64::MAX, i64::MIN]);
    // Nodes are enough to rule it out, which spares nearly every cell a pass over its edges.
    let mut nodes = dataset.vectors.iter().flat_map(|record| record.points().next());
    if nodes.all(|position| i64::from(position.x).abs() < 90 * degree) {
        return false;
    }
    for position in dataset.vectors.iter().flat_map(|record| record.points()) {
        let (x, side) = (i64::from(position.x), if position.x < 0 { &mut west } else { &mut east });
        *side = [side[0].min(x), side[1].max(x)];
    }
    match (west[0] <= west[1], east[0] <= east[1]) {
        (true, true) => (1..=180 * degree).contains(&(west[1] + 360 * degree - east[0])),
        (true, false) => west[0] < -180 * degree,
        _ => false,
    }
}
