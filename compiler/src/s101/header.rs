//! What an S-57 header states, and an S-101 cell says in its meta features.

use senc_model::s100::Dictionary;
use senc_model::{Geometry, attribute};

use super::Translation;
use super::attributes::Tree;
use crate::draft::Draft;
use crate::s100::{Attribute, State};
use crate::warnings::Warnings;

/// The scale denominators from which S-57's usage bands 1 to 5 are recommended.
const USAGES_FROM: [u32; 5] = [1_500_000, 350_000, 90_000, 22_000, 4_000];
/// For a cell that states none.
const USUAL_SCALE: u32 = 22_000;

/// The denominators of a DataCoverage.
#[derive(Clone, Copy)]
pub(super) struct Scales {
    /// Zoomed in further, it gets the overscale pattern.
    pub(super) largest: u32,
    optimum: u32,
    /// Zoomed out further, it gives way to coarser cells.
    smallest: Option<u32>,
}

impl Scales {
    /// Some producers have them out of order.
    pub(super) fn of(tree: &[Attribute]) -> Option<Self> {
        let [largest, optimum, smallest] =
            ["maximumDisplayScale", "optimumDisplayScale", "minimumDisplayScale"]
                .map(|name| tree.value(name)?.parse::<u32>().ok().filter(|it| *it > 0));
        let mut both = [largest.or(optimum.map(|it| it / 2))?, optimum.or(largest)?];
        both.sort_unstable();
        if optimum.is_none() {
            // Before edition 1.2 the maximum was the scale of compilation.
            let compiled = smallest.map_or(both[1], |it| it.min(both[1]));
            return Some(Self {
                largest: compiled / 2,
                optimum: compiled,
                smallest: smallest.map(|it| it.max(both[1])),
            });
        }
        Some(Self {
            largest: both[0],
            optimum: both[1],
            smallest: smallest.map(|it| it.max(both[1])),
        })
    }
}

pub(super) fn complete(
    draft: &mut Draft,
    (dictionary, state): (&Dictionary, &State),
    all: &[Translation],
    warnings: &mut Warnings,
) {
    let size = |geometry: &Geometry| draft.plane.area(geometry.edge_uses()).0.abs();
    let of_kind = |kind: &'static str| all.iter().filter(move |it| it.kind == kind);
    let largest = |kind| {
        of_kind(kind)
            .max_by(|a, b| size(&a.features[0].geometry).total_cmp(&size(&b.features[0].geometry)))
    };
    let datum = |kind| {
        u8::try_from(largest(kind)?.features[0].attributes.choice(attribute::VERTICAL_DATUM)?).ok()
    };
    let scales = |coverage: &Translation| Scales::of(&coverage.record.attributes);
    let scale = largest("DataCoverage").and_then(scales).map(|it| it.optimum);
    if scale.is_none() {
        warnings.add(
            "no DataCoverage gives its scale",
            format_args!("it is taken for 1:{USUAL_SCALE}"),
        );
    }
    // Some producers write the datum of heights into the reference system of depths.
    let datums = [datum("SoundingDatum").or(state.sounding_datum), datum("VerticalDatumOfData")];
    let header = &mut draft.header;
    [header.sounding_datum, header.vertical_datum] = datums.map(Option::unwrap_or_default);
    (header.product, header.scale) = (dictionary.product, scale.unwrap_or(USUAL_SCALE));
    header.usage = 1 + USAGES_FROM.iter().filter(|from| header.scale < **from).count() as u8;
    header.agency =
        of_kind("DataCoverage").chain(all).find_map(|it| it.record.foid).map_or(0, |it| it.agency);
    draft.smallest_scale = of_kind("DataCoverage").filter_map(|it| scales(it)?.smallest).max();
}
