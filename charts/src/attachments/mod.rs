//! The texts, pictures and schedules that come with a cell, in forms that a browser shows and
//! cannot run. Content decides what a file is, never its name.

mod hours;
mod papers;
mod schedule;
#[cfg(test)]
mod tests;
mod tiff;
mod timetable;
mod xml;
mod zones;

pub use hours::{Hours, Service, ZoneSource};
use image::ImageFormat;
use jiff::civil::Date;
pub use papers::Papers;
use schedule::Schedule;
use senc_model::ObjectId;
use senc_store::internal::{EntryInternals, StoreInternals, StoredFile};
use senc_store::{Entry, Store};
pub use timetable::{Days, Exception, Period, Times, Timetable};
pub use zones::{time_zone, zone_of_code};

use crate::Error;
use crate::cache::Cache;

const TEXT: &str = "text/plain; charset=utf-8";
const PNG: &str = "image/png";

/// An attached file, ready to send.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attachment {
    /// Plain text, a raster picture, or [`Attachment::OPAQUE`].
    pub media_type: &'static str,
    /// Its bytes.
    pub content: Vec<u8>,
}

impl Attachment {
    /// The media type of a file that can only be saved.
    pub const OPAQUE: &str = "application/octet-stream";
}

/// What a link to a file says of it.
#[derive(Clone, Copy)]
pub struct Summary {
    pub media_type: &'static str,
    /// A schedule's last day.
    pub valid_until: Option<Date>,
}

enum Content {
    Text(String),
    Tiff,
    /// Sent as it is, with this media type.
    Other(&'static str),
}

/// The file that an attribute names, whatever its case and folders.
pub fn find<'a>(entry: &'a Entry, name: &str) -> Option<&'a StoredFile> {
    let name = name.rsplit(['/', '\\']).next()?.trim().to_uppercase();
    entry.contents().attachments.iter().find(|file| file.name.to_uppercase() == name)
}

/// Reads the attached files of any version of a store.
#[derive(Clone)]
pub struct Attachments {
    store: Store,
    summaries: Cache<ObjectId, Summary>,
}

impl Attachments {
    pub fn new(store: Store) -> Self {
        Self { store, summaries: Cache::new(1 << 20, 1 << 20, |_| 0) }
    }

    /// A cell's attached file: text as UTF-8, TIFF as PNG, and a schedule in words as of `day`.
    /// Without a day it is the file as received, for saving.
    pub fn open(
        &self,
        entry: &Entry,
        name: &str,
        day: Option<Date>,
    ) -> Result<Option<Attachment>, Error> {
        let Some(file) = find(entry, name) else { return Ok(None) };
        let stored = read(&self.store, entry, file)?;
        let (media_type, content) = match day.map(|day| (day, recognise(&stored))) {
            Some((day, Content::Text(text))) => {
                (TEXT, Schedule::read(&text).map_or(text, |it| it.in_words(day)).into_bytes())
            }
            Some((_, Content::Tiff)) => {
                tiff::as_png(&stored).map_or((Attachment::OPAQUE, stored), |png| (PNG, png))
            }
            Some((_, Content::Other(media_type))) => (media_type, stored),
            None => (Attachment::OPAQUE, stored),
        };
        Ok(Some(Attachment { media_type, content }))
    }

    pub fn summary(&self, entry: &Entry, file: &StoredFile) -> Result<Summary, Error> {
        let summarise = || {
            let (media_type, valid_until) = match recognise(&read(&self.store, entry, file)?) {
                Content::Text(text) => {
                    (TEXT, Schedule::read(&text).and_then(|it| it.valid_until()))
                }
                Content::Tiff => (PNG, None),
                Content::Other(media_type) => (media_type, None),
            };
            Ok::<_, Error>(Summary { media_type, valid_until })
        };
        self.summaries.try_get_with(&file.object, summarise)
    }
}

fn read(store: &Store, entry: &Entry, file: &StoredFile) -> Result<Vec<u8>, Error> {
    store.get(file.object).map_err(|source| Error::unloadable(entry, source))
}

fn recognise(bytes: &[u8]) -> Content {
    match image::guess_format(bytes) {
        Ok(ImageFormat::Tiff) => Content::Tiff,
        Ok(
            format @ (ImageFormat::Jpeg | ImageFormat::Png | ImageFormat::WebP | ImageFormat::Gif),
        ) => Content::Other(format.to_mime_type()),
        _ if bytes.starts_with(b"%PDF-") => Content::Other(Attachment::OPAQUE),
        _ => decode(bytes).map_or(Content::Other(Attachment::OPAQUE), Content::Text),
    }
}

/// `None` for a file that is no text.
fn decode(bytes: &[u8]) -> Option<String> {
    // S-57 has national texts in UCS-2 without a byte order mark, so they get one. In that code,
    // Latin, Greek and Cyrillic letters have a high byte below any that 8-bit text holds.
    let is_high =
        |first| bytes.iter().skip(first).step_by(2).filter(|it| **it < 9).count() * 4 > bytes.len();
    let mark = [(1, b"\xff\xfe"), (0, b"\xfe\xff")].into_iter().find(|(first, _)| is_high(*first));
    let mark = mark.map(|(_, mark)| &mark[..]).filter(|mark| !bytes.starts_with(mark));
    let text = senc_model::text::decode(&[mark.unwrap_or_default(), bytes].concat());
    let text = text.trim_end_matches(['\0', '\u{1a}', '\u{1e}', '\u{1f}']);
    let is_noise = |letter: &char| letter.is_control() && !letter.is_whitespace();
    (!text.contains('\0')).then(|| text.chars().filter(|it| !is_noise(it)).collect())
}

#[test]
fn text_is_read_in_any_usual_encoding() {
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    assert_eq!(decode(b"Belgi\xeb \x80").as_deref(), Some("België €"));
    assert_eq!(decode("\u{feff}België".as_bytes()).as_deref(), Some("België"));
    assert_eq!(decode(&utf16(u16::to_le_bytes, "Шлюз 1")).as_deref(), Some("Шлюз 1"));
    assert_eq!(decode(&utf16(u16::to_be_bytes, "\u{feff}船闸")).as_deref(), Some("船闸"));
    assert_eq!(decode(b"PK\x03\x04 some archive\0 of bytes"), None);
}
