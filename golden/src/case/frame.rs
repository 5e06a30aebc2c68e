//! The sheet that a case's features are laid out on, in pixels, and its grid of slots.

use senc_renderer::{Place, View};
use senc_writer::Degrees;

use super::fault::Fault;
use super::words::{Pixel, Words, numbers};

pub(super) struct Frame {
    pub(super) zoom: f64,
    /// A view of two by two pixels around its top left.
    origin: View,
    size: Pixel,
    /// The size of a slot. Without a grid, the whole frame is the one slot.
    grid: Option<Pixel>,
    /// The top left of the slot in use, and of the one after it.
    slot: Pixel,
    next: Pixel,
    /// How far down the slots reach.
    depth: f64,
}

impl Frame {
    /// From a `frame` line. The default corner is one of a tile at every zoom.
    pub(super) fn read(words: Words) -> Result<Self, Fault> {
        let (mut zoom, mut corner, mut size) = (16.0, [0.0; 2], [256.0; 2]);
        for (name, value) in words.pairs()? {
            match name.as_str() {
                "size" => size = numbers(&value, 'x')?,
                "zoom" => [zoom] = numbers(&value, ',')?,
                "corner" => corner = numbers(&value, ',')?,
                _ => return Err(Fault::unexpected("a frame takes size, zoom and corner", &name)),
            }
        }
        // An even size, so that its middle falls on the corner of a pixel.
        let origin = View::image(Place::Zoom(corner, zoom), [2, 2], 1.0, 0.0);
        let origin = origin?;
        Ok(Self { zoom, origin, size, grid: None, slot: [0.0; 2], next: [0.0; 2], depth: 0.0 })
    }

    pub(super) fn set_grid(&mut self, slot: Pixel) {
        self.grid = Some(slot);
        self.start_row();
    }

    pub(super) fn has_grid(&self) -> bool {
        self.grid.is_some()
    }

    pub(super) fn start_row(&mut self) {
        self.next = [0.0, self.depth];
    }

    pub(super) fn take_slot(&mut self) {
        let Some([width, height]) = self.grid else { return };
        if self.next[0] + width > self.size[0] {
            self.start_row();
        }
        self.slot = self.next;
        self.next[0] += width;
        self.depth = self.slot[1] + height;
    }

    pub(super) fn slot_size(&self) -> Pixel {
        self.grid.unwrap_or(self.size)
    }

    /// With a grid, it is as high as its slots reach.
    pub(super) fn size(&self) -> Pixel {
        [self.size[0], if self.has_grid() { self.depth } else { self.size[1] }]
    }

    /// The position of a pixel of the frame.
    pub(super) fn position(&self, [x, y]: Pixel) -> Degrees {
        self.origin.position([x + 1.0, y + 1.0])
    }

    /// A pixel of the slot in use, as one of the frame.
    pub(super) fn in_slot(&self, [x, y]: Pixel) -> Pixel {
        [self.slot[0] + x, self.slot[1] + y]
    }
}

pub(super) fn corners([left, top]: Pixel, [right, bottom]: Pixel) -> Vec<Pixel> {
    vec![[left, top], [right, top], [right, bottom], [left, bottom]]
}
