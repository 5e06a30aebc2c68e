//! Finished pictures, and their file formats.

mod deflate;
mod gzip;
mod layering;
mod palette;
mod png;
mod runs;

pub use gzip::{gunzip, gzip};
use image::ExtendedColorType;
use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::codecs::webp::WebPEncoder;

use crate::Error;

const JPEG_QUALITY: u8 = 90;

/// A file format for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageFormat {
    /// With a palette, unless that would visibly change the picture.
    Png,
    /// Lossless.
    Webp,
    /// With white where the picture is transparent.
    Jpeg,
}

impl ImageFormat {
    /// The format that a file extension stands for.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "png" => Some(Self::Png),
            "webp" => Some(Self::Webp),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            _ => None,
        }
    }

    /// Its media type.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Webp => "image/webp",
            Self::Jpeg => "image/jpeg",
        }
    }
}

/// Painted pixels.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    size: [u32; 2],
    /// Premultiplied RGBA, with red in the lowest byte.
    pixels: Vec<u32>,
}

impl Picture {
    pub(crate) fn new(size: [u32; 2], pixels: Vec<u32>) -> Self {
        Self { size, pixels }
    }

    pub(crate) fn blank(size: [u32; 2]) -> Self {
        Self::new(size, vec![0; size[0] as usize * size[1] as usize])
    }

    /// Copies a picture that fits into this one.
    pub(crate) fn paste(&mut self, part: &Self, [left, top]: [usize; 2]) {
        let rows = self.pixels.chunks_exact_mut(self.size[0] as usize).skip(top);
        for (row, source) in rows.zip(part.pixels.chunks_exact(part.size[0] as usize)) {
            row[left..][..source.len()].copy_from_slice(source);
        }
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Whether every pixel is transparent.
    pub fn is_blank(&self) -> bool {
        self.pixels.iter().all(|pixel| *pixel == 0)
    }

    /// Red, green, blue and alpha of each pixel, row by row, not premultiplied.
    pub fn to_rgba(&self) -> Vec<u8> {
        self.pixels.iter().map(|pixel| unpremultiplied(*pixel)).collect::<Vec<_>>().into_flattened()
    }

    /// The picture as a file. Its pixels are freed as soon as an encoder has its own copy.
    pub fn encode(self, format: ImageFormat) -> Result<Vec<u8>, Error> {
        self.encode_at(format, None)
    }

    /// The same, with its dots an inch. WebP has no place for those.
    pub(crate) fn encode_at(self, format: ImageFormat, dpi: Option<f64>) -> Result<Vec<u8>, Error> {
        let ([width, height], mut file) = (self.size, Vec::new());
        let written = match format {
            ImageFormat::Png => return png::encode(self, dpi),
            ImageFormat::Webp => {
                let rgba = self.to_rgba();
                drop(self);
                WebPEncoder::new_lossless(&mut file).encode(
                    &rgba,
                    width,
                    height,
                    ExtendedColorType::Rgba8,
                )
            }
            ImageFormat::Jpeg => {
                let on_white = |pixel: &u32| {
                    let [red, green, blue, alpha] = pixel.to_le_bytes();
                    [red, green, blue].map(|channel| channel.saturating_add(255 - alpha))
                };
                let rgb: Vec<u8> = self.pixels.iter().flat_map(on_white).collect();
                drop(self);
                let mut encoder = JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY);
                dpi.into_iter()
                    .for_each(|it| encoder.set_pixel_density(PixelDensity::dpi(it.round() as u16)));
                encoder.encode(&rgb, width, height, ExtendedColorType::Rgb8)
            }
        };
        written.map_err(|cause| Error::Encoding {
            format: format.media_type(),
            cause: cause.to_string(),
        })?;
        Ok(file)
    }
}

fn unpremultiplied(pixel: u32) -> [u8; 4] {
    match pixel.to_le_bytes() {
        whole @ [.., 0 | 255] => whole,
        [red, green, blue, alpha] => {
            let restore = |channel| {
                ((u32::from(channel) * 255 + u32::from(alpha) / 2) / u32::from(alpha)).min(255)
                    as u8
            };
            [restore(red), restore(green), restore(blue), alpha]
        }
    }
}
