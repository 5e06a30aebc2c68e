//! What the feeds put over the chart: Notices to Skippers, and the readings of gauges.
//!
//! Nothing of the chart gives way to them, so they change no tile that they do not touch.

use senc_model::plane::{self, Point};
use senc_model::units::{METRES_PER_FOOT, rounded};
use senc_model::{class, mercator};
use senc_navigation::levels::GaugeReport;
use senc_navigation::notices::{Display, Figure, Gravity};
use senc_preslib::internal::{Align, Dashing, DepthUnit, Pen, SimplePen};

use super::{Item, ItemSource, Scene, Sequence, Shape, TEXT_PRIORITY};
use crate::Error;
use crate::quilt::{Quilt, Size};
use crate::text::Label;

/// Bands lie over the water and under every mark. Pins stand over all.
const BAND_PRIORITY: u8 = 3;
const PIN_PRIORITY: u8 = TEXT_PRIORITY;
/// S-52's viewing group and text group of a mariner's notes.
const GROUP: u32 = 62010;
const TEXT_GROUP: u8 = 50;
/// How far a pin reaches from its tip, and a reading from its gauge.
const PIN_MILLIMETRES: f64 = 9.0;
const READING_POINTS: u8 = 10;
const WIDEST_READING: f64 = 12.0;
/// Further out, the readings of a river would cover each other.
const READINGS_FROM_ZOOM: f64 = 9.0;

pub(super) fn add(scene: &mut Scene, quilt: &Quilt) -> Result<(), Error> {
    let (settings, navigator) = (quilt.settings, &quilt.inputs.navigator);
    let mut brush = Brush { scene, quilt };
    if let Some(readings) = settings.readings.as_ref().filter(|_| settings.shows_readings)
        && quilt.view.zoom >= READINGS_FROM_ZOOM
    {
        navigator.gauges(readings)?.posts.iter().for_each(|it| brush.gauge(it));
    }
    if let Some((bulletin, time)) = &settings.bulletin {
        let board = navigator.board(bulletin)?;
        if settings.shows_notices {
            brush.notices(&board.display(*time));
        }
        if let Some(id) = &settings.featured {
            brush.notices(&board.portrait(id));
        }
    }
    Ok(())
}

struct Brush<'a> {
    scene: &'a mut Scene,
    quilt: &'a Quilt<'a>,
}

impl Brush<'_> {
    fn notices(&mut self, display: &Display) {
        let (view, library) = (self.quilt.view, self.quilt.library());
        let sight = self.scene.padded().grown(PIN_MILLIMETRES * self.quilt.symbol_unit());
        for mark in display.marks(view.world_rect(sight), view.zoom) {
            let (symbol, token) = match mark.gravity {
                Gravity::Closed => ("NTSCLS01", "UINFR"),
                Gravity::Limited => ("NTSLIM01", "UINFO"),
                Gravity::Announced => ("NTSINF01", "UINFB"),
            };
            let Some(colour) = library.colour(token) else { continue };
            let width = match view.zoom {
                _ if matches!(mark.figure, Figure::Way(_)) => 3,
                ..10.0 => 3,
                ..14.0 => 4,
                _ => 6,
            };
            let width = if mark.gravity == Gravity::Announced { width / 2 + 1 } else { width };
            let pen = Pen::Simple(SimplePen::new(Dashing::Solid, width, colour));
            let stroke = Sequence::stroke(mark.gravity as usize, pen);
            let mut path =
                |points: &[Point]| self.scene.paths.add(points.iter().map(|it| view.to_plane(*it)));
            match &mark.figure {
                Figure::Band(points) => {
                    let line = path(points);
                    self.push(BAND_PRIORITY, stroke, Shape::Stroke(pen, line));
                }
                Figure::Way(points) => {
                    let ring = path(points);
                    if mark.gravity != Gravity::Announced {
                        self.push(
                            BAND_PRIORITY,
                            Sequence::Area,
                            Shape::Fill(colour, 2, ring.clone()),
                        );
                    }
                    self.push(BAND_PRIORITY, stroke, Shape::Stroke(pen, ring));
                }
                Figure::Pin(at, notice) => {
                    self.scene.notices.push(notice.id.clone());
                    self.symbol(
                        symbol,
                        view.to_plane(*at),
                        Sequence::Notice(self.scene.notices.len() - 1),
                    );
                }
            }
        }
    }

    fn gauge(&mut self, gauge: &GaugeReport) {
        let (quilt, Some(position)) = (self.quilt, gauge.position) else { return };
        let at = quilt.view.to_plane(mercator::to_world(position));
        let em =
            quilt.settings.label_millimetres(READING_POINTS) * quilt.view.pixels_per_millimetre();
        let pin = PIN_MILLIMETRES * quilt.symbol_unit();
        if !self.scene.padded().grown(pin + WIDEST_READING * em).holds(at) {
            return;
        }
        self.symbol("GAUGRD01", at, Sequence::Reading);
        let height = |metres: f64| match quilt.settings.options.depth_unit {
            DepthUnit::Metres => format!("{:.2} m", rounded(metres, 2)),
            _ => format!("{:.1} ft", rounded(metres / METRES_PER_FOOT, 1)),
        };
        let text = match (gauge.value(), gauge.clearance) {
            (Some(level), _) => height(level.metres),
            (None, Some(clearance)) => format!(
                "{} {}",
                quilt.inputs.locale(quilt.settings).word("clr"),
                height(clearance.metres)
            ),
            (None, None) => "?".into(),
        };
        let block = self.scene.style.fonts.caption(&text, true, em, WIDEST_READING * em);
        let anchor = plane::add(at, [0.37 * pin, -0.55 * pin]);
        let label = Label {
            colour: quilt.library().colour("UINFD").unwrap_or_default(),
            group: TEXT_GROUP,
            top_left: [anchor[0], anchor[1] - block.size[1] / 2.0],
            align: Align::Start,
            turn: 0.0,
            halo: true,
            anchor,
            block,
        };
        self.push(TEXT_PRIORITY, Sequence::Reading, Shape::Label(label.into()));
    }

    fn symbol(&mut self, name: &str, at: Point, sequence: Sequence) {
        if let Some(symbol) = self.quilt.library().symbols().find(name) {
            self.push(PIN_PRIORITY, sequence, Shape::Symbol(symbol, at, None));
        }
    }

    fn push(&mut self, priority: u8, sequence: Sequence, shape: Shape) {
        let source =
            ItemSource { sheet: usize::MAX, class: class::NEW_OBJECT, rcid: None, group: GROUP };
        self.scene.items.push(Item {
            priority,
            sequence,
            source,
            clip: None,
            size: Size::Full,
            shape,
        });
    }
}
