//! Listing the files under each source, through folders and zips.

use std::collections::BTreeSet;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, iter};

use rustc_hash::FxHashSet;
use zip::ZipArchive;

use super::content::{Content, Plain};
use super::{File, Input, Source, file_name, is_catalog, key_of, numbered, s100_catalogs};
use crate::s57::records::read_catalog;
use crate::{Report, limits};

pub(super) fn walk(sources: &[Source], report: &mut Report) -> Input {
    let mut walk = Walk {
        input: Input::default(),
        report,
        set: "".into(),
        wanted: true,
        part: None,
        cells: 0,
        unpack_budget: 0,
        listed: FxHashSet::default(),
    };
    for source in sources {
        let before = (walk.cells, walk.report.refused.len());
        (walk.wanted, walk.part) = (true, None);
        match source {
            Source::Path(path) => {
                let place = path.display().to_string();
                if let Err(error) = walk.path(path) {
                    walk.report.refuse(&place, error);
                } else if before == (walk.cells, walk.report.refused.len()) {
                    walk.report.refuse(&place, "it holds no S-57 or S-101 cell or update");
                }
            }
            Source::Part { folder, files } => {
                walk.part = Some(files);
                if let Err(error) = walk.path(folder) {
                    walk.report.refuse(&folder.display().to_string(), error);
                }
            }
            Source::Memory { name, content } => {
                walk.set = "".into();
                let plain = Content::Plain(Plain::Memory(Cursor::new(content.clone())));
                if let Err(error) = walk.file(name.clone(), content.len() as u64, plain, 0) {
                    walk.report.refuse(name, error);
                }
            }
        }
    }
    walk.input
}

struct Walk<'a> {
    input: Input,
    report: &'a mut Report,
    /// The exchange set of the files now being found, until a catalogue says better.
    set: Arc<str>,
    /// The files now being found were asked for, and do not merely lie beside one that was.
    wanted: bool,
    /// The only files that are wanted, if not all are.
    part: Option<&'a BTreeSet<PathBuf>>,
    cells: usize,
    /// Bytes that the outermost zip may still unpack to.
    unpack_budget: u64,
    /// The folders whose files are known as neighbours of a loose cell.
    listed: FxHashSet<PathBuf>,
}

impl Walk<'_> {
    fn path(&mut self, path: &Path) -> io::Result<()> {
        let (place, metadata) = (path.display().to_string(), fs::metadata(path)?);
        if metadata.is_dir() {
            self.set = key_of(&place).into();
            return self.folder(path, limits::FOLDER_DEPTH, &mut FxHashSet::default());
        }
        if !metadata.is_file() {
            return Err(io::Error::other("it is neither a file nor a folder"));
        }
        let content = Content::Plain(Plain::disk(path));
        let mut magic = Vec::new();
        content.copy(4, &mut magic)?;
        if magic == b"PK\x03\x04" || file_name(&place).ends_with(".ZIP") {
            return self.zip(&place, metadata.len(), content, 0);
        }
        self.loose(path, metadata.len(), content)
    }

    /// A catalogue brings the cells that it lists, and a base cell the updates beside it.
    fn loose(&mut self, path: &Path, size: u64, content: Content) -> io::Result<()> {
        let place = path.display().to_string();
        let name = file_name(&place);
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let own = self.add(place, size, content)?;
        self.wanted = false;
        self.set = self.input.files[own].folder().into();
        self.input.files[own].set = self.set.clone();
        let names: Vec<String> = if is_catalog(&name) || name == s100_catalogs::NAME {
            let names = self.input.files[own].read().and_then(|bytes| match is_catalog(&name) {
                true => {
                    Ok(Vec::from_iter(read_catalog(&bytes)?.iter().map(|it| file_name(&it.path))))
                }
                false => Ok(s100_catalogs::read(&bytes)?.into_iter().map(|it| it.name).collect()),
            });
            let names = names.map_err(io::Error::other)?;
            self.folder(folder, limits::FOLDER_DEPTH, &mut FxHashSet::default())?;
            names.into_iter().filter(|name| is_cell(name)).collect()
        } else {
            if self.listed.insert(folder.to_owned()) {
                self.folder(folder, 0, &mut FxHashSet::default())?;
            }
            let stem = name.strip_suffix(".000").into_iter();
            let updates = stem.flat_map(|stem| (1..1000).map(move |n| format!("{stem}.{n:03}")));
            iter::once(name.clone()).chain(updates).collect()
        };
        for index in names.iter().filter_map(|name| self.input.by_name.get(name)).flatten() {
            let file = &mut self.input.files[*index];
            if file.set == self.set {
                file.is_cell = true;
                self.cells += 1;
            }
        }
        Ok(())
    }

    fn folder(
        &mut self,
        path: &Path,
        depth: usize,
        seen: &mut FxHashSet<PathBuf>,
    ) -> io::Result<()> {
        // Links may lead in a circle.
        if !seen.insert(path.canonicalize()?) {
            return Ok(());
        }
        let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        for entry in entries {
            let place = entry.display().to_string();
            if is_litter(&file_name(&place)) {
                continue;
            }
            self.wanted = self.part.map_or(self.wanted, |files| files.contains(&entry));
            let found = fs::metadata(&entry).and_then(|metadata| match depth {
                _ if metadata.is_file() => {
                    self.file(place.clone(), metadata.len(), Content::Plain(Plain::disk(&entry)), 0)
                }
                _ if !metadata.is_dir() => Ok(()),
                0 => Err(over(format_args!("{} folder levels", limits::FOLDER_DEPTH))),
                _ => self.folder(&entry, depth - 1, seen),
            });
            self.settle(&place, found)?;
        }
        Ok(())
    }

    /// Refuses one bad entry and goes on, unless the run is too full to go on.
    fn settle(&mut self, place: &str, found: io::Result<()>) -> io::Result<()> {
        match found {
            Err(error) if self.input.files.len() >= limits::FILES => return Err(error),
            Err(error) if self.wanted => self.report.refuse(place, error),
            _ => {}
        }
        Ok(())
    }

    fn file(&mut self, place: String, size: u64, content: Content, depth: usize) -> io::Result<()> {
        if self.wanted && file_name(&place).ends_with(".ZIP") {
            return self.zip(&place, size, content, depth);
        }
        self.add(place, size, content).map(drop)
    }

    fn add(&mut self, place: String, size: u64, content: Content) -> io::Result<usize> {
        let index = self.input.files.len();
        if index >= limits::FILES {
            return Err(too_many_files());
        }
        let mut file = File::new(place, self.set.clone(), size, content);
        (file.is_cell, file.is_wanted) = (self.wanted && is_cell(file.name()), self.wanted);
        // An S-100 catalogue can cancel a cell, or list other products, without any cell beside it.
        self.cells +=
            usize::from(file.is_cell || self.wanted && file.name() == s100_catalogs::NAME);
        let namesakes = self.input.by_name.entry(file.name().to_owned()).or_default();
        if let Content::Plain(Plain::Disk(..)) = file.content
            && let Some(&same) =
                namesakes.iter().find(|&&other| self.input.files[other].place == file.place)
        {
            self.input.files[same].is_cell |= file.is_cell;
            self.input.files[same].is_wanted |= file.is_wanted;
            return Ok(same);
        }
        namesakes.push(index);
        self.input.files.push(file);
        Ok(index)
    }

    fn zip(&mut self, place: &str, size: u64, content: Content, depth: usize) -> io::Result<()> {
        if depth == 0 {
            self.unpack_budget =
                size.saturating_mul(limits::UNPACK_RATIO).max(limits::UNPACK_ALLOWANCE);
        } else if depth >= limits::ZIP_DEPTH {
            return Err(over(format_args!("{} zips within one another", limits::ZIP_DEPTH)));
        }
        let unreadable = |error| io::Error::other(format!("it is not a readable zip: {error}"));
        let mut plain = self.seekable(size, content)?;
        if claims_too_many(&mut plain, size)? {
            return Err(too_many_files());
        }
        // The clone holds no open file.
        let archive = Arc::new(ZipArchive::new(plain).map_err(unreadable)?.clone());
        let mut entries = Vec::new();
        for index in 0..archive.len() {
            let entry = archive.by_index_data(index).map_err(unreadable)?;
            entries.push((entry.name().map_err(unreadable)?.into_owned(), entry.size(), index));
        }
        let unpacked = entries.iter().fold(0, |sum: u64, entry| sum.saturating_add(entry.1));
        self.unpack_budget = self.unpack_budget.checked_sub(unpacked).ok_or_else(|| {
            over(format_args!("unpacking to {} times its size", limits::UNPACK_RATIO))
        })?;
        entries.sort();
        // Names only label entries: nothing is unpacked under them, so none can lead outside.
        for (name, size, index) in entries {
            if !name.ends_with(['/', '\\']) && !key_of(&name).split('/').any(is_litter) {
                let outer = std::mem::replace(&mut self.set, key_of(place).into());
                let inner = format!("{place}/{name}");
                let content = Content::Zipped(archive.clone(), index);
                let found = self.file(inner.clone(), size, content, depth + 1);
                self.set = outer;
                self.settle(&inner, found)?;
            }
        }
        Ok(())
    }

    /// Puts a zip that lies in a zip on disk, so that memory does not grow with their number.
    fn seekable(&mut self, size: u64, content: Content) -> io::Result<Plain> {
        if let Content::Plain(plain) = content {
            return Ok(plain);
        }
        let scratch = match &mut self.input.scratch {
            Some(scratch) => scratch,
            absent => absent.insert(tempfile::tempdir().map_err(|cause| {
                io::Error::other(format!("TMPDIR must name a folder to unpack it in: {cause}"))
            })?),
        };
        let (mut file, path) = tempfile::NamedTempFile::new_in(scratch)?.keep()?;
        content.copy(size, &mut file)?;
        Ok(Plain::disk(&path))
    }
}

/// Opening a zip loads its whole directory, so its count of entries is read first. Only the ZIP64
/// end record, which a comment of 64 KiB may follow, can give one past the limit.
fn claims_too_many(zip: &mut Plain, size: u64) -> io::Result<bool> {
    let mut tail = Vec::new();
    zip.seek(SeekFrom::Start(size.saturating_sub(66 << 10)))?;
    zip.take(66 << 10).read_to_end(&mut tail)?;
    let end = memchr::memmem::rfind(&tail, b"PK\x06\x06\x2c\0\0\0");
    let count = end.and_then(|end| tail.get(end + 32..)?.first_chunk());
    Ok(count.is_some_and(|count| u64::from_le_bytes(*count) > limits::FILES as u64))
}

fn too_many_files() -> io::Error {
    over(format_args!("{} files in one run", limits::FILES))
}

fn over(limit: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("it is over the limit of {limit}"))
}

fn is_cell(name: &str) -> bool {
    numbered(name).is_some() && !is_catalog(name)
}

/// What file managers and version control leave behind.
pub(crate) fn is_litter(name: &str) -> bool {
    name == "__MACOSX" || name.starts_with('.') && name != ".."
}
