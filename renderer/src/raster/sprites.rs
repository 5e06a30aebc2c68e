//! Artwork rasterised by resvg, once for each colour table, size and turn.

use std::sync::Arc;

use resvg::usvg;
use senc_charts::cache::Cache;
use senc_model::plane::{self, Point, Rect};
use senc_preslib::Library;
use senc_preslib::internal::{
    Artwork, Colouring, LibraryInternals, LineId, Pattern, PatternId, Rules, SymbolId,
};
use tiny_skia::{Pixmap, Transform};

use super::canvas::Pixel;
use crate::{Error, Picture};

/// Pixels to a unit of artwork, at scale and ratio 1.
const PIXELS_PER_UNIT: f64 = 1.0 / 32.0;
/// tiny-skia drops strokes of up to a pixel from a pixmap under three pixels across, and shifts them
/// along its top and left edges. So artwork is drawn with a margin, which is then cut off.
const MARGIN: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Art {
    Symbol(SymbolId),
    /// A symbol whose stems are drawn for a pivot on a pixel's corner.
    Digit(SymbolId),
    /// One of a line style's marks.
    Mark(LineId, u16),
    /// A tile that repeats without a seam.
    Pattern(PatternId),
}

impl Art {
    pub(crate) fn artwork(self, library: &Rules) -> &Artwork {
        match self {
            Self::Symbol(id) | Self::Digit(id) => &library.symbols()[id],
            Self::Mark(id, index) => &library.lines()[id].marks[usize::from(index)].artwork,
            Self::Pattern(id) => &library.patterns()[id].artwork,
        }
    }
}

pub(super) struct Sprite {
    pub(super) width: usize,
    pub(super) pixels: Vec<Pixel>,
    /// From its top left corner.
    pub(super) pivot: Point,
}

pub(crate) struct Sprites {
    pub(super) library: Arc<Library>,
    /// By art, colour table, the bits of scale and ratio, and turn.
    sprites: Cache<(Art, Colouring, [u64; 2], u16), Arc<Sprite>>,
    trees: Cache<(Art, Colouring), Arc<usvg::Tree>>,
}

impl Sprites {
    pub(crate) fn new(library: Arc<Library>, bytes: u64) -> Self {
        let sprites = Cache::new(bytes, 2 << 20, |sprite: &Arc<Sprite>| sprite.pixels.len() * 4);
        Self { library, sprites, trees: Cache::counted(256) }
    }

    pub(super) fn get(
        &self,
        art: Art,
        colouring: Colouring,
        scale: f64,
        ratio: f64,
        turn: u16,
    ) -> Result<Arc<Sprite>, Error> {
        let draw = || {
            let artwork = art.artwork(self.library.rules());
            let tree = self.tree(art, colouring)?;
            // A line one pen wide through the pivot should cover whole pixels.
            let centred = !matches!(art, Art::Digit(_)) && plane::round(scale * ratio) % 2 == 1;
            let sprite = rasterise(
                &tree,
                artwork,
                scale * ratio,
                f64::from(turn),
                if centred { 0.5 } else { 0.0 },
            )?;
            Ok(Arc::new(match art {
                Art::Pattern(id) => {
                    tiled(&sprite, &self.library.rules().patterns()[id], scale, ratio)
                }
                _ => trimmed(sprite),
            }))
        };
        let key = (art, colouring, [scale, ratio].map(f64::to_bits), turn);
        self.sprites.try_get_with(&key, draw)
    }

    pub(crate) fn tree(&self, art: Art, colouring: Colouring) -> Result<Arc<usvg::Tree>, Error> {
        let parse = || self.parse(art.artwork(self.library.rules()), colouring).map(Arc::new);
        self.trees.try_get_with(&(art, colouring), parse)
    }

    pub(crate) fn picture(
        &self,
        artwork: &Artwork,
        colouring: Colouring,
        ratio: f64,
    ) -> Result<(Picture, Point), Error> {
        let centre = if plane::round(ratio) % 2 == 1 { 0.5 } else { 0.0 };
        let sprite = rasterise(&self.parse(artwork, colouring)?, artwork, ratio, 0.0, centre)?;
        let size = [sprite.width, sprite.pixels.len() / sprite.width].map(|side| side as u32);
        Ok((Picture::new(size, sprite.pixels.iter().map(|pixel| pixel.0).collect()), sprite.pivot))
    }

    fn parse(&self, artwork: &Artwork, colouring: Colouring) -> Result<usvg::Tree, Error> {
        // Artwork is self-contained: it may name no file and embed no picture.
        let image_href = usvg::ImageHrefResolver {
            resolve_data: Box::new(|_, _, _, _| None),
            resolve_string: Box::new(|_, _, _| None),
        };
        let resolvers = usvg::Resolvers { image_href };
        usvg::Tree::from_str(
            &self.library.rules().svg(artwork, colouring),
            &usvg::Options::default(),
            &resolvers,
        )
        .map_err(|cause| undrawable(artwork, cause))
    }
}

fn undrawable(artwork: &Artwork, cause: impl ToString) -> Error {
    Error::Artwork { name: artwork.name.clone(), cause: cause.to_string() }
}

/// `within_pixel` is where in its pixel the pivot falls.
fn rasterise(
    tree: &usvg::Tree,
    artwork: &Artwork,
    scale: f64,
    turn: f64,
    within_pixel: f64,
) -> Result<Sprite, Error> {
    let [left, top, right, bottom] =
        artwork.extent.map(|side| f64::from(side) * PIXELS_PER_UNIT * scale);
    let upright = Rect { min: [left, top], max: [right, bottom] };
    let extent = Rect::around(upright.corners().map(|corner| plane::turned(corner, turn)))
        .moved([within_pixel; 2]);
    let pivot = extent.min.map(|side| within_pixel - side.floor());
    let [width, height] =
        [0, 1].map(|axis| (extent.max[axis].ceil() - extent.min[axis].floor()).max(1.0) as u32);
    let mut pixmap = Pixmap::new(width + 2 * MARGIN, height + 2 * MARGIN)
        .ok_or_else(|| undrawable(artwork, "it is too large"))?;
    let [cos, sin] = plane::turned([1.0, 0.0], turn).map(|term| term as f32);
    let [x, y] = pivot.map(|side| (side + f64::from(MARGIN)) as f32);
    let transform = Transform::from_row(cos, sin, -sin, cos, x, y)
        .pre_translate(left as f32, top as f32)
        .pre_scale(
            (right - left) as f32 / tree.size().width(),
            (bottom - top) as f32 / tree.size().height(),
        );
    resvg::render(tree, transform, &mut pixmap.as_mut());
    let [width, height, margin] = [width, height, MARGIN].map(|pixels| pixels as usize);
    let rows = pixmap.data().as_chunks().0.chunks_exact(width + 2 * margin);
    let inside = rows.skip(margin).take(height).flat_map(|row| &row[margin..margin + width]);
    let pixels = inside.map(|bytes| Pixel(u32::from_le_bytes(*bytes))).collect();
    Ok(Sprite { width, pixels, pivot })
}

/// Without its empty margins, which are wide around the marks of a line style.
fn trimmed(sprite: Sprite) -> Sprite {
    let inked = sprite.pixels.iter().enumerate().filter(|(_, pixel)| pixel.0 != 0);
    let ink = Rect::around(
        inked.map(|(index, _)| [index % sprite.width, index / sprite.width].map(|it| it as f64)),
    );
    if ink == Rect::EMPTY {
        return sprite;
    }
    let [[left, top], [right, bottom]] =
        [ink.min, ink.max].map(|corner| corner.map(|side| side as usize));
    let rows = sprite.pixels.chunks_exact(sprite.width).take(bottom + 1).skip(top);
    let pixels = rows.flat_map(|row| &row[left..=right]).copied().collect();
    Sprite { width: right - left + 1, pixels, pivot: plane::sub(sprite.pivot, ink.min) }
}

/// In device pixels. They are whole at ratio 1 first, so that every ratio has the same grid.
pub(crate) fn pattern_steps(pattern: &Pattern, scale: f64, ratio: f64) -> [i64; 2] {
    let step = |units: f32| (f64::from(units) * PIXELS_PER_UNIT * scale).round() * ratio;
    pattern.cell.map(|units| step(units).round().max(1.0) as i64)
}

fn tiled(motif: &Sprite, pattern: &Pattern, scale: f64, ratio: f64) -> Sprite {
    let [across, down] = pattern_steps(pattern, scale, ratio);
    let (rows, width) = (1 + i64::from(pattern.staggered), across as usize);
    let mut pixels = vec![Pixel(0); width * (down * rows) as usize];
    for row in 0..rows {
        let corner = [row * across / 2 - motif.pivot[0] as i64, row * down - motif.pivot[1] as i64];
        for (index, pixel) in motif.pixels.iter().enumerate() {
            let x = (corner[0] + (index % motif.width) as i64).rem_euclid(across);
            let y = (corner[1] + (index / motif.width) as i64).rem_euclid(down * rows);
            let under = &mut pixels[y as usize * width + x as usize];
            *under = Pixel(pixel.over(under.0));
        }
    }
    Sprite { width, pixels, pivot: [0.0; 2] }
}
