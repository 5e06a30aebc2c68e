//! The style, sprites and glyphs that lie beside a vector export, so that it needs no senc.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use senc_renderer::internal::RendererInternals;
use senc_renderer::{Atlas, ImageFormat, Settings};
use senc_styles::internal as maplibre;
use senc_styles::internal::{Addresses, Font, GLYPHS_PER_RANGE};
use serde_json::{Value, json};

use super::description::Description;
use super::target::Container;
use super::{Destination, ExportError, Fault};
use crate::tileset::ATTRIBUTION;

const STYLE: &str = "style.json";

/// Gives the path of the style.
pub(super) fn write(
    atlas: &Atlas,
    settings: &Settings,
    destination: &Destination,
    description: &Description,
) -> Result<PathBuf, ExportError> {
    let (renderer, folder) = (atlas.renderer(), folder_of(&destination.file));
    let write_all = || -> Result<(), Fault> {
        for font in Font::ALL {
            let fonts = folder.join("glyphs").join(font.name());
            fs::create_dir_all(&fonts)?;
            (0..(1 << 16) / GLYPHS_PER_RANGE).into_par_iter().try_for_each(|range| {
                let first = range * GLYPHS_PER_RANGE;
                let name = format!("{first}-{}.pbf", first + GLYPHS_PER_RANGE - 1);
                fs::write(fonts.join(name), maplibre::glyph_range(renderer, font, first))
            })?;
        }
        for (ratio, stem) in [(1, "sprite"), (2, "sprite@2x")] {
            let (sheet, file) = (renderer.sprite_sheet(settings, ratio)?, folder.join(stem));
            fs::write(file.with_extension("json"), maplibre::sprite_index(&sheet).to_string())?;
            fs::write(file.with_extension("png"), sheet.picture.encode(ImageFormat::Png)?)?;
        }
        let mut style = maplibre::style(renderer, settings, addresses(destination)?);
        let (centre, zoom) = description.centre(description.zooms);
        (style["center"], style["zoom"]) = (json!(centre), json!(zoom));
        Ok(fs::write(folder.join(STYLE), format!("{style:#}"))?)
    };
    write_all().map_err(|cause| ExportError::at(&folder, cause))?;
    Ok(folder.join(STYLE))
}

/// Gives a merged archive the folder that lies beside its first shard, if one does.
pub(super) fn copy(
    shard: &Path,
    destination: &Destination,
) -> Result<Option<PathBuf>, ExportError> {
    let (from, to) = (folder_of(shard), folder_of(&destination.file));
    if !from.is_dir() {
        return Ok(None);
    }
    let copy_all = || -> Result<(), Fault> {
        let mut style = Value::Object(serde_json::from_slice(&fs::read(from.join(STYLE))?)?);
        addresses(destination)?.apply(&mut style);
        copy_tree(&from, &to)?;
        Ok(fs::write(to.join(STYLE), format!("{style:#}"))?)
    };
    copy_all().map_err(|cause| ExportError::at(&from, cause))?;
    Ok(Some(to.join(STYLE)))
}

/// Each file is read whole before it is written, so the two folders may be one.
fn copy_tree(from: &Path, to: &Path) -> std::io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        match entry.file_type()?.is_dir() {
            true => copy_tree(&entry.path(), &to.join(entry.file_name()))?,
            false => fs::write(to.join(entry.file_name()), fs::read(entry.path())?)?,
        }
    }
    Ok(())
}

/// `chart.pmtiles` has `chart.pmtiles.style`.
fn folder_of(archive: &Path) -> PathBuf {
    archive.with_added_extension("style")
}

/// MapLibre takes only whole URLs for sprites.
fn addresses(Destination { file, folder_url }: &Destination) -> Result<Addresses, Fault> {
    let name = file.file_name().unwrap_or_default();
    let escaped: String = form_urlencoded::byte_serialize(name.as_encoded_bytes()).collect();
    let archive = format!("{folder_url}/{}", escaped.replace('+', "%20"));
    let url = match Container::of(file)? {
        Container::PmTiles => format!("pmtiles://{archive}"),
        // MapLibre Native opens this from the disk.
        Container::MbTiles => format!("mbtiles://{}", std::path::absolute(file)?.display()),
    };
    Ok(Addresses {
        source: json!({ "type": "vector", "url": url, "attribution": ATTRIBUTION }),
        sprite: format!("{archive}.style/sprite"),
        glyphs: format!("{archive}.style/glyphs/{{fontstack}}/{{range}}.pbf"),
    })
}
