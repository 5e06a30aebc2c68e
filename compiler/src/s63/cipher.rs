//! Blowfish in ECB mode, with padding as in PKCS #5, around a zip of one file.

use std::io::{self, Cursor, Read, Write};

use blowfish::Blowfish;
use blowfish::cipher::{BlockCipherDecrypt, KeyInit};
use zip::ZipArchive;

const BLOCK: usize = 8;

/// A secret. It has no `Debug` and no `Display`, so it cannot reach a message.
#[derive(Clone)]
pub(crate) struct Key(Vec<u8>);

impl Key {
    /// `None` if Blowfish takes no key of that length.
    pub(super) fn new(bytes: Vec<u8>) -> Option<Self> {
        (4..=56).contains(&bytes.len()).then_some(Self(bytes))
    }

    pub(super) fn decrypt(&self, mut bytes: Vec<u8>) -> Vec<u8> {
        let cipher: Blowfish = Blowfish::new_from_slice(&self.0).expect("its length was checked");
        for block in bytes.as_chunks_mut::<BLOCK>().0 {
            cipher.decrypt_block(block.into());
        }
        if let Some(&padding @ 1..=8) = bytes.last()
            && bytes.ends_with(&vec![padding; padding.into()])
        {
            bytes.truncate(bytes.len() - usize::from(padding));
        }
        bytes
    }

    /// Whether the file was encrypted with this key.
    pub(crate) fn fits(&self, file: &[u8]) -> bool {
        file.get(..BLOCK).is_some_and(|head| self.decrypt(head.into()).starts_with(b"PK\x03\x04"))
    }

    /// Copies at most `limit` bytes of the plain text, and says how long all of it claims to be.
    pub(crate) fn unlock(&self, file: Vec<u8>, limit: u64, out: &mut dyn Write) -> io::Result<u64> {
        let mut archive = ZipArchive::new(Cursor::new(self.decrypt(file)))?;
        let plain = archive.by_index(0)?;
        let size = plain.size();
        io::copy(&mut plain.take(limit), out)?;
        Ok(size)
    }
}
