//! What a label says, where that is not just what its rule asks for.

use std::borrow::Cow;

use senc_model::clearance::is_bridge;
use senc_model::{Feature, Geometry, attribute, class};
use senc_preslib::internal::Text;

use super::bridges::ALL_LABELS_TO_SCALE;
use super::gather::{Gatherer, Stand};
use crate::locale::{ENGLISH, say};
use crate::quilt::fine_print::{FAR, FURTHER};

/// What the rules write before a clearance, the longest first.
pub(crate) const CLEARANCES: [&str; 4] = ["sf clr", "clr cl", "clr op", "clr"];
/// The text group of berths' numbers.
const BERTH_NUMBERS: u8 = 29;
/// Beyond this scale denominator, a light goes by its rhythm, and a building by its symbol.
const FULL_DESCRIPTIONS_TO_SCALE: f64 = 10_000.0;
/// Beyond this one, a mark with a long name goes by its number, and one with a name of more than so
/// many letters by its symbol, as an anchorage always does. An overview does not name such a water.
const FULL_NAMES_TO_SCALE: f64 = 5000.0;
const LONG_NAME: usize = 24;
/// Beyond this one and their chart's, the names of marks would drown those of towns and waters.
const NAMES_OF_MARKS_TO_SCALE: f64 = 100_000.0;

impl<'a> Gatherer<'a, '_, '_> {
    /// `None` if it is better left unsaid.
    pub(super) fn wording<'t>(&self, stand: Stand, text: &'t Text) -> Option<Cow<'t, str>> {
        let (layer, settings) = (&self.plot.layer, self.plot.quilt.settings);
        let feature = layer.chart.cell.feature(stand.id);
        let is_bearing = || {
            matches!(feature.geometry, Geometry::Line(_))
                && text.style.is_important()
                && feature.attributes.known(attribute::ORIENTATION).is_some()
        };
        let is_beyond = |scale| settings.scamin && layer.is_zoomed_out(scale);
        // From this far off, these are only noise.
        if feature.class == class::LIGHT && (layer.sheet.size.is_overview() || is_beyond(FAR))
            || feature.class.is_buoyage()
                && is_beyond(if stand.size.is_overview() {
                    FURTHER
                } else {
                    NAMES_OF_MARKS_TO_SCALE
                })
            || is_bridge(feature) && !text.style.is_important() && is_beyond(ALL_LABELS_TO_SCALE)
            || feature.class == class::BUILDING && is_beyond(FULL_DESCRIPTIONS_TO_SCALE)
            || stand.size.is_overview() && (text.style.group == BERTH_NUMBERS || is_bearing())
        {
            return None;
        }
        let is_far = settings.declutter && layer.sheet.scale > FULL_NAMES_TO_SCALE;
        let brief = match feature.class {
            class::LIGHT if is_far && layer.sheet.scale > FULL_DESCRIPTIONS_TO_SCALE => {
                without_height_and_range(&text.content)
            }
            class if is_far && class.is_buoyage() => {
                number_in(&text.content).unwrap_or(&text.content)
            }
            _ => &text.content,
        };
        if settings.declutter && is_whole_kilometre(feature, brief) {
            return Some(format!("km {brief}").into());
        }
        let is_anchorage = matches!(feature.class, class::ANCHORAGE | class::INLAND_ANCHORAGE);
        let has_symbol = is_far && feature.class.is_buoyage() || is_anchorage && settings.declutter;
        let is_far_water = feature.class == class::NAMED_WATER && stand.size.is_overview();
        if (has_symbol || is_far_water) && brief.chars().count() > LONG_NAME {
            return None;
        }
        if feature.class.is_chamber() && brief == "Lock" {
            return Some(say!(self.plot.quilt.inputs.locale(settings), "Lock").into());
        }
        let clearance = CLEARANCES.into_iter().find_map(|it| Some((it, brief.strip_prefix(it)?)));
        match clearance.filter(|it| text.style.is_important() && it.1.starts_with(' ')) {
            Some((prefix, figure)) if settings.locale != ENGLISH => Some(
                format!("{}{figure}", self.plot.quilt.inputs.locale(settings).word(prefix)).into(),
            ),
            _ => self.legible(stand, brief),
        }
    }

    /// The text; with the feature's other name, if the fonts lack letters of this one. `None` if
    /// it would be mostly empty boxes.
    pub(super) fn legible<'t>(&self, stand: Stand, content: &'t str) -> Option<Cow<'t, str>> {
        let fonts = &self.plot.quilt.inputs.resources.fonts;
        let missing = fonts.count_missing(content);
        if missing == 0 {
            return Some(content.into());
        }
        let attributes = &self.plot.layer.chart.cell.feature(stand.id).attributes;
        let names = attributes.text(attribute::NAME).zip(attributes.text(attribute::NATIONAL_NAME));
        let swaps = names.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
        let mut others = swaps.map(|(from, to)| content.replacen(from, to, 1));
        let other = others.find(|it| fonts.count_missing(it) < missing);
        other.map(Cow::from).or((2 * missing < content.chars().count()).then_some(content.into()))
    }
}

/// Whether a label is the bare number of a kilometre board, which could be taken for a depth or a year.
fn is_whole_kilometre(feature: &Feature, label: &str) -> bool {
    feature.class == class::INLAND_DISTANCE_MARK
        && feature.distance_symbol() == Some("km")
        && label.bytes().all(|it| it.is_ascii_digit())
}

/// "12A" in "Main Channel Lighted Buoy 12A": what is painted on a mark, after the words that
/// say where and what it is.
fn number_in(name: &str) -> Option<&str> {
    let mut words = name.split_whitespace().rev();
    let (last, kind) = (words.next()?, words.next()?);
    let is_painted = last.len() <= 4 && !last.contains(char::is_lowercase);
    (is_painted && kind.contains(char::is_lowercase) && words.next().is_some()).then_some(last)
}

/// "Fl R 4s" in "Fl R 4s4.6m4M". A status after the figures, such as "exting", keeps them all.
fn without_height_and_range(description: &str) -> &str {
    let Some((start, figures)) = description.rsplit_once(' ') else { return description };
    match figures.find('s') {
        _ if !figures.starts_with(|it: char| it.is_ascii_digit()) => description,
        Some(period) => &description[..start.len() + period + 2],
        None => start,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_light_is_cut_to_its_rhythm_and_period() {
        let all = ["Fl R 2.5s4.6m4M", "F G 9m4M", "Iso R 4s", "Q W", "Fl W 4s5M exting"];
        let brief = ["Fl R 2.5s", "F G", "Iso R 4s", "Q W", "Fl W 4s5M exting"];
        assert_eq!(all.map(without_height_and_range), brief);
    }

    #[test]
    fn only_a_long_name_that_ends_in_a_number_is_cut_to_it() {
        assert_eq!(number_in("Main Channel Lighted\nBuoy 12A"), Some("12A"));
        assert_eq!(number_in("South River Junction Buoy SR"), Some("SR"));
        for name in ["BS 12A", "BO 44-MR 29", "Buoy 3", "Thomas Point Shoal Light"] {
            assert_eq!(number_in(name), None, "{name}");
        }
    }
}
