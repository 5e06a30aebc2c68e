//! The route files in a zip, such as an `.rtzp`. Its attachments are never unpacked.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::{BadFile, Fault, Limit, Listed};

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub(super) fn routes(bytes: &[u8]) -> Result<Vec<Listed>, BadFile> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    Limit::ZipEntries.check(zip.len())?;
    let (mut routes, mut unzipped) = (Vec::new(), 0);
    for (index, name) in route_files(&zip)? {
        let listed = unzip(&mut zip, index, &mut unzipped).and_then(|file| super::routes(&file));
        let listed = listed.map_err(|bad| bad.within(Some(name.clone())))?;
        routes.extend(listed.into_iter().map(|it| Listed { entry: Some(name.clone()), ..it }));
    }
    if routes.is_empty() { Err(Fault::NoRouteInZip.into()) } else { Ok(routes) }
}

/// Those that are named as routes, or else the only file there is.
fn route_files(zip: &ZipArchive<Cursor<&[u8]>>) -> Result<Vec<(usize, String)>, Fault> {
    // Each route keeps a copy of its file's name.
    const LONGEST_NAME: usize = 255;
    let mut files = Vec::new();
    for (index, path) in zip.file_names().enumerate() {
        let path = path.map_err(damaged)?;
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        // macOS adds a hidden twin of each file.
        if !name.is_empty() && !name.starts_with('.') && name.len() <= LONGEST_NAME {
            files.push((index, name.to_owned()));
        }
    }
    if files.len() > 1 {
        let is_route = |name: &str| name.ends_with(".rtz") || name.ends_with(".gpx");
        files.retain(|(_, name)| is_route(&name.to_ascii_lowercase()));
    }
    Ok(files)
}

/// Counts the bytes that come out, since the sizes that a zip states can be false.
fn unzip(
    zip: &mut ZipArchive<Cursor<&[u8]>>,
    index: usize,
    unzipped: &mut usize,
) -> Result<Vec<u8>, BadFile> {
    let (mut file, room) = (Vec::new(), Limit::UnzippedBytes.most() - *unzipped);
    let entry = zip.by_index(index).map_err(damaged)?;
    *unzipped += entry.take(room as u64 + 1).read_to_end(&mut file).map_err(damaged)?;
    Limit::UnzippedBytes.check(*unzipped)?;
    Ok(file)
}

fn damaged(cause: impl ToString) -> Fault {
    Fault::Zip(cause.to_string())
}
