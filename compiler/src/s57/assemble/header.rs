//! A cell's header, from its DSID and DSPM records and the spread of its coordinates.

use jiff::civil::Date;
use rustc_hash::FxHashMap;
use senc_model::{Header, Position, Product};

use crate::Fault;
use crate::s57::records::{Dataset, Identity, Parameters, product};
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
    super::units::check(parameters, warnings)?;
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
        (true, true) => {
            (1..=180 * degree).contains(&(west[1] + 360 * degree - east[0]))
                && !runs_round_the_world(dataset, degree)
        }
        (true, false) => west[0] < -180 * degree,
        _ => false,
    }
}

/// Whether edges run along both 180° W and 180° E, and another leaps across more than half of the
/// map. A cell that is cut at 180° has no such leap, and one that crosses it has no such edges.
fn runs_round_the_world(dataset: &Dataset, degree: i64) -> bool {
    let nodes = dataset.vectors.iter().filter_map(|it| Some((it.name, it.points().next()?)));
    let nodes = FxHashMap::from_iter(nodes);
    let (mut along_west, mut along_east, mut leaps) = (false, false, false);
    for edge in &dataset.vectors {
        let mut ends = edge.nodes.iter().filter_map(|pointer| nodes.get(&pointer.node).copied());
        let (Some(start), Some(end)) = (ends.next(), ends.next()) else { continue };
        let line: Vec<Position> = [start].into_iter().chain(edge.points()).chain([end]).collect();
        for [from, to] in line.array_windows().filter(|[from, to]| from != to) {
            let [from, to] = [from.x, to.x].map(i64::from);
            along_west |= [from, to] == [-180 * degree; 2];
            along_east |= [from, to] == [180 * degree; 2];
            leaps |= (to - from).abs() > 180 * degree;
        }
    }
    along_west && along_east && leaps
}
