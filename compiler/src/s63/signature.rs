//! Signature files. A data server signs the cell, and the scheme administrator its public key,
//! both by DSA with SHA-1.

use dsa::signature::hazmat::PrehashVerifier;
use dsa::{BoxedUint, Components, Signature, VerifyingKey};
use sha1::{Digest, Sha1};

use crate::Fault;

/// The size of the scheme's numbers.
const BITS: u32 = 512;

/// The public key of the IHO as scheme administrator: p, q, g and y.
const IHO: [&str; 4] = [
    "FCA682CE8E12CABA26EFCCF7110E526DB078B05EDECBCD1EB4A208F3AE1617AE\
     01F35B91A47E6DF63413C5E12ED0899BCD132ACD50D99151BDC43EE737592E17",
    "962EDDCC369CBA8EBB260EE6B6A126D9346E38C5",
    "678471B27A9CF44EE91A49C5147DB1A9AAF244F05A434D6486931D2D14271B9E\
     35030B71FD73DA179069B32E2935630E1C2062354D0DA20A6C416E50BE794CA4",
    "963F14E32BA5372928F24F15B0730C49D31B28E5C7641002564DB95995B15CF8\
     800ED54E354867B82BB9597B158269E079F0C4F4926B17761CC89EB77C9B7EF8",
];

/// The public key that vouches for data servers. The default is the IHO's.
#[derive(Clone, Debug)]
pub struct SchemeKey(VerifyingKey);

impl Default for SchemeKey {
    fn default() -> Self {
        Self(public_key(&IHO).expect("the IHO's key is sound"))
    }
}

impl SchemeKey {
    /// Reads a public key file, such as `IHO.PUB`.
    pub fn read(file: &[u8]) -> Result<Self, Fault> {
        let text = String::from_utf8_lossy(file);
        let key = public_key(&Vec::from_iter(sections(&text).map(|(_, digits)| digits)));
        key.map(Self).ok_or_else(|| Fault::new("it is not an S-63 public key of p, q, g and y"))
    }
}

/// The names that a cell file's signature can have: its own, with a letter for its usage.
///
/// The scheme gives I to N for usages 1 to 6, and the other digits continue that row. It has no
/// rule for a usage that is itself a letter, so any letter outside the row will do.
pub(crate) fn signature_names(cell_file: &str) -> Vec<String> {
    let letters = match cell_file.as_bytes().get(2) {
        Some(digit @ b'0'..=b'9') => vec![digit - b'0' + b'H'],
        Some(b'A'..=b'Z') => (b'A'..b'H').chain(b'R'..=b'Z').collect(),
        _ => Vec::new(),
    };
    let name = |letter| format!("{}{}{}", &cell_file[..2], char::from(letter), &cell_file[3..]);
    letters.into_iter().map(name).collect()
}

pub(crate) fn is_signature(head: &[u8]) -> bool {
    head.to_ascii_lowercase().starts_with(b"// signature")
}

/// Checks that a data server which the scheme key vouches for has signed exactly this file.
pub(crate) fn authenticate(
    file: &[u8],
    signature: &[u8],
    scheme: &SchemeKey,
) -> Result<(), &'static str> {
    let malformed = "its signature file is malformed";
    let text = str::from_utf8(signature).map_err(|_| malformed)?;
    let (starts, numbers): (Vec<_>, Vec<_>) = sections(text).unzip();
    let [file_r, file_s, key_r, key_s, server @ ..] = &numbers[..] else { return Err(malformed) };
    let server = public_key(server).ok_or(malformed)?;
    // The key was signed with CR LF line ends, which a copy may have lost.
    let as_given = &text[starts[4]..];
    let restored = String::from_iter(as_given.trim_end().lines().flat_map(|line| [line, "\r\n"]));
    if ![as_given, &restored].iter().any(|key| signs(&scheme.0, key.as_bytes(), key_r, key_s)) {
        return Err("its signer is not certified by the scheme administrator's key");
    }
    if !signs(&server, file, file_r, file_s) {
        return Err("its signature does not match: it is damaged or was altered");
    }
    Ok(())
}

/// Where each `// heading` starts, and the digits under it.
fn sections(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices("//").map(|(start, _)| {
        let below = text[start..].split_once('\n').map_or("", |(_, below)| below);
        (start, below.split('.').next().unwrap_or_default())
    })
}

fn signs(key: &VerifyingKey, message: &[u8], r: &str, s: &str) -> bool {
    let signature = number(r).zip(number(s)).and_then(|(r, s)| Signature::from_components(r, s));
    signature
        .is_some_and(|signature| key.verify_prehash(&Sha1::digest(message), &signature).is_ok())
}

fn public_key(numbers: &[&str]) -> Option<VerifyingKey> {
    let [p, q, g, y] = numbers else { return None };
    // The crate's checked constructor refuses keys as short as the scheme's.
    let components = Components::from_components_unchecked(number(p)?, number(q)?, number(g)?);
    VerifyingKey::from_components(components.ok()?, number(y)?).ok()
}

fn number(digits: &str) -> Option<BoxedUint> {
    BoxedUint::from_be_slice(&from_hex(digits)?, BITS).ok()
}

/// Bytes from hexadecimal digits, with any white space between them.
pub(super) fn from_hex(text: &str) -> Option<Vec<u8>> {
    let digits = text.chars().filter(|letter| !letter.is_whitespace());
    let digits: Vec<u32> = digits.map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks() else { return None };
    Some(pairs.iter().map(|[high, low]| (high * 16 + low) as u8).collect())
}
