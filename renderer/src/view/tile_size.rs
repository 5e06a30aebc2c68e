//! The size at which a client shows a vector tile, which decides the scale that it is portrayed for.

use std::str::FromStr;

use crate::{Invalid, Tile, View};

/// The side of a tile on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TileSize {
    /// 256 pixels: the tile shows what the raster tile of its address shows.
    #[default]
    Small,
    /// 512 pixels, as in MapLibre: it shows what the four raster tiles of the next zoom show.
    Large,
}

impl TileSize {
    /// The side in pixels.
    pub fn pixels(self) -> u32 {
        match self {
            Self::Small => 256,
            Self::Large => 512,
        }
    }

    pub(crate) fn view(self, Tile { z, x, y }: Tile) -> View {
        let deeper = match self {
            Self::Small => 0,
            Self::Large => 1,
        };
        let mut view = View::tile(Tile { z: z + deeper, x: x << deeper, y: y << deeper }, 1);
        view.size = [self.pixels(); 2];
        view
    }
}

impl FromStr for TileSize {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match text {
            "256" => Ok(Self::Small),
            "512" => Ok(Self::Large),
            _ => Err(Invalid::new("tile_size", text, "256 or 512")),
        }
    }
}
