//! What a label says, where that is not just what its rule asks for.

use std::borrow::Cow;

use senc_model::{attribute, class};

use super::gather::{Gatherer, Stand};
use crate::quilt::Size;

impl<'a> Gatherer<'a, '_, '_> {
    /// `None` if it is better left unsaid.
    pub(super) fn wording<'t>(&self, stand: Stand, content: &'t str) -> Option<Cow<'t, str>>
    where
        'a: 't,
    {
        // From this far off, a light's rhythm is only noise.
        if stand.size == Size::Small && self.plot.class(stand.id) == class::LIGHT {
            return None;
        }
        self.legible(stand, self.name_of_lock(stand).unwrap_or(content))
    }

    /// For a chamber without a name: that of its aggregation.
    fn name_of_lock(&self, stand: Stand) -> Option<&'a str> {
        let chart = self.plot.layer.chart;
        let is_unnamed = || senc_charts::chart::name(chart.cell.feature(stand.id)).is_none();
        (self.plot.class(stand.id).is_chamber() && is_unnamed())
            .then(|| chart.aggregation_name(stand.id))?
    }

    /// The text; with the feature's other name, if the fonts lack letters of this one. `None` if
    /// it would be mostly empty boxes.
    fn legible<'t>(&self, stand: Stand, content: &'t str) -> Option<Cow<'t, str>> {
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
