//! Where a file's bytes are. Nothing here keeps a file open, since a run may hold thousands.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;

use zip::ZipArchive;

use crate::limits;
use crate::s63::Key;

#[derive(Clone)]
pub(super) enum Content {
    Plain(Plain),
    Zipped(Arc<ZipArchive<Plain>>, usize),
    Encrypted(Box<Self>, Key),
}

impl Content {
    /// Copies at most `limit` bytes.
    pub(super) fn copy(&self, limit: u64, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Plain(plain) => io::copy(&mut plain.clone().take(limit), out),
            Self::Zipped(archive, index) => {
                io::copy(&mut ZipArchive::clone(archive).by_index(*index)?.take(limit), out)
            }
            Self::Encrypted(content, key) => {
                let mut encrypted = Vec::new();
                content.copy(limits::FILE_BYTES, &mut encrypted)?;
                key.unlock(encrypted, limit, out)
            }
        }
        .map(drop)
    }
}

/// A reader of a file or of memory. A clone opens the file anew when it is first read.
pub(super) enum Plain {
    Disk(Arc<Path>, Option<BufReader<File>>),
    Memory(Cursor<Arc<[u8]>>),
}

trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

impl Plain {
    pub(super) fn disk(path: &Path) -> Self {
        Self::Disk(path.into(), None)
    }

    fn open(&mut self) -> io::Result<&mut dyn ReadSeek> {
        Ok(match self {
            Self::Disk(_, Some(file)) => file,
            Self::Disk(path, closed) => closed.insert(BufReader::new(File::open(path)?)),
            Self::Memory(cursor) => cursor,
        })
    }
}

impl Clone for Plain {
    fn clone(&self) -> Self {
        match self {
            Self::Disk(path, _) => Self::Disk(path.clone(), None),
            Self::Memory(cursor) => Self::Memory(Cursor::new(cursor.get_ref().clone())),
        }
    }
}

impl Read for Plain {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.open()?.read(buffer)
    }
}

impl Seek for Plain {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.open()?.seek(to)
    }
}
