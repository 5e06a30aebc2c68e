//! Which drawings the settings let through, whatever the scale.

use senc_model::{Catalogue, Class};
use senc_preslib::internal::{Category, Display, Drawing, Instruction, TextStyle, group};

use crate::Settings;
use crate::settings::{Layers, Selector, TextChoice};

/// The first category in which a drawing shows, unless a switch or `show` adds it.
pub(crate) fn least_category(display: &Display) -> Category {
    use group::*;
    match display.group {
        // These are only portrayed when their own setting asks for them.
        OVERSCALE | SHALLOW_PATTERN | NOTES | ATTACHED_FILES | DATE_DEPENDENT => Category::Base,
        _ => display.category,
    }
}

impl Settings {
    /// Whether they let a drawing of a feature of that class through.
    pub(crate) fn lets_through(
        &self,
        catalogue: &Catalogue,
        class: Class,
        drawing: &Drawing,
    ) -> bool {
        self.shows_group(catalogue, class, &drawing.display)
            && self.shows_layer(drawing)
            && (self.themes == u16::MAX || self.shows_theme(drawing.display.group))
            && match &drawing.instruction {
                Instruction::Text(text) => self.shows_text(&text.style),
                // A depth label needs its line.
                Instruction::ContourLabel(..) if drawing.display.group == group::CONTOUR_LABELS => {
                    let mut line = drawing.display;
                    line.group = group::CONTOURS;
                    self.shows_group(catalogue, class, &line)
                }
                _ => true,
            }
    }

    /// Whether contours may carry their depths. When they cannot, placement skips them all.
    pub(crate) fn may_label_contours(&self) -> bool {
        self.contour_labels.unwrap_or(self.category == Category::All) || !self.show.is_empty()
    }

    /// The same for soundings.
    pub(crate) fn may_show_soundings(&self) -> bool {
        self.soundings.unwrap_or(self.category == Category::All) || !self.show.is_empty()
    }

    /// No drawing shows whose [`least_category`] is beyond this one.
    pub(crate) fn fullest_category(&self) -> Category {
        let switches = [self.soundings, self.contour_labels, self.quality];
        let adds = !self.show.is_empty() || switches.contains(&Some(true));
        if adds { Category::All } else { self.category }
    }

    fn shows_group(&self, catalogue: &Catalogue, class: Class, display: &Display) -> bool {
        if display.category == Category::Base {
            return true;
        }
        let switch = match display.group {
            group::SOUNDINGS => self.soundings,
            group::SAFETY_CONTOUR_LABELS | group::CONTOUR_LABELS => self.contour_labels,
            group::DATA_QUALITY | group::LOW_ACCURACY => self.quality,
            _ => None,
        };
        let selects = |selector: &Selector| selector.selects(catalogue, class, display.group);
        !self.hide.iter().any(selects)
            && (switch.unwrap_or(least_category(display) <= self.category)
                || self.show.iter().any(selects))
    }

    fn shows_layer(&self, drawing: &Drawing) -> bool {
        let Display { over_radar, group, priority, .. } = drawing.display;
        match (self.layers, &drawing.instruction) {
            (Layers::Chart, _) => true,
            (Layers::Marks, it) => !matches!(it, Instruction::Fill(..) | Instruction::Pattern(_)),
            (Layers::Water, _) => {
                let under_land = group == group::NO_DATA && priority == 0;
                !under_land && !matches!(group, group::LAND | 22000..22400 | 32000..32400)
            }
            (Layers::UnderRadar, it) => !over_radar && !matches!(it, Instruction::Text(_)),
            (Layers::OverRadar, it) => over_radar || matches!(it, Instruction::Text(_)),
        }
    }

    pub(crate) fn shows_theme(&self, group: u32) -> bool {
        use group::*;
        let has_its_own_switch = matches!(
            group,
            OVERSCALE
                | SHALLOW_PATTERN
                | DATA_QUALITY
                | LOW_ACCURACY
                | NOTES
                | ATTACHED_FILES
                | DATE_DEPENDENT
        );
        has_its_own_switch || self.themes >> theme(group) & 1 == 1
    }

    fn shows_text(&self, style: &TextStyle) -> bool {
        match &self.text {
            TextChoice::ByCategory => self.category > Category::Base || style.is_important(),
            TextChoice::All => true,
            // Groups 10 and 20 are the headings for important and other text.
            TextChoice::Groups(groups) => {
                groups.contains(&style.group)
                    || groups.contains(&if style.is_important() { 10 } else { 20 })
            }
        }
    }
}

pub(crate) fn theme(group: u32) -> u32 {
    group / 1000 % 10
}

impl Selector {
    fn selects(&self, catalogue: &Catalogue, class: Class, group: u32) -> bool {
        match *self {
            Self::Custom(ref acronym) => catalogue.class_named(acronym) == Some(class),
            Self::Class(wanted) => wanted == class,
            Self::Theme(digit) => theme(group) == digit,
            Self::Group(heading) if heading % 1000 == 0 => group / 1000 == heading / 1000,
            Self::Group(heading) if heading % 100 == 0 => group / 100 == heading / 100,
            Self::Group(wanted) => wanted == group,
        }
    }
}
