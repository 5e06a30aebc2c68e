//! Laying pictures on one another, and lending one to tiny-skia.

use tiny_skia::{IntSize, Pixmap};

use super::Picture;

impl Picture {
    /// This picture over another of the same size.
    #[must_use]
    pub(crate) fn laid_over(self, under: &Self) -> Self {
        self.over_pixels(under.pixels.iter().copied())
    }

    /// This picture over an opaque red, green and blue.
    #[must_use]
    pub(crate) fn laid_over_colour(self, [red, green, blue]: [u8; 3]) -> Self {
        self.over_pixels(std::iter::repeat(u32::from_le_bytes([red, green, blue, 255])))
    }

    fn over_pixels(mut self, under: impl Iterator<Item = u32>) -> Self {
        for (pixel, under) in self.pixels.iter_mut().zip(under) {
            let rest = 255 - (*pixel >> 24);
            if rest != 0 {
                let shown = |channel: u8| ((u32::from(channel) * rest + 127) / 255) as u8;
                *pixel += u32::from_le_bytes(under.to_le_bytes().map(shown));
            }
        }
        self
    }

    /// Lets `draw` work on the pixels.
    pub(crate) fn drawn_on(self, draw: impl FnOnce(&mut Pixmap)) -> Self {
        let bytes: Vec<[u8; 4]> = self.pixels.into_iter().map(u32::to_le_bytes).collect();
        let mut pixmap = IntSize::from_wh(self.size[0], self.size[1])
            .and_then(|size| Pixmap::from_vec(bytes.into_flattened(), size))
            .expect("a picture has as many pixels as its size says, and at least one");
        draw(&mut pixmap);
        let pixels = pixmap.data().as_chunks().0.iter().copied().map(u32::from_le_bytes);
        Self::new(self.size, pixels.collect())
    }
}
