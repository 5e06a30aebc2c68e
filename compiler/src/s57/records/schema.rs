//! The fields of binary S-57: checked against each file's descriptive record, and written to ours.

use super::Fault;
use crate::iso8211::{FIELD_END, Record, Tag, UNIT_END, Writer};

/// Tag, parent, name, subfield labels and formats.
type Field = (&'static Tag, &'static Tag, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const FIELDS: [Field; 18] = [
    (b"DSID", b"0001", "Data set identification",
        "RCNM!RCID!EXPP!INTU!DSNM!EDTN!UPDN!UADT!ISDT!STED!PRSP!PSDN!PRED!PROF!AGEN!COMT",
        "(b11,b14,2b11,3A,2A(8),R(4),b11,2A,b11,b12,A)"),
    (b"DSSI", b"DSID", "Data set structure",
        "DSTR!AALL!NALL!NOMR!NOCR!NOGR!NOLR!NOIN!NOCN!NOED!NOFA", "(3b11,8b14)"),
    (b"DSPM", b"0001", "Data set parameters",
        "RCNM!RCID!HDAT!VDAT!SDAT!CSCL!DUNI!HUNI!PUNI!COUN!COMF!SOMF!COMT",
        "(b11,b14,3b11,b14,4b11,2b14,A)"),
    (b"VRID", b"0001", "Vector record", "RCNM!RCID!RVER!RUIN", "(b11,b14,b12,b11)"),
    (b"ATTV", b"VRID", "Vector attributes", "*ATTL!ATVL", "(b12,A)"),
    (b"VRPC", b"VRID", "Vector pointer control", "VPUI!VPIX!NVPT", "(b11,2b12)"),
    (b"VRPT", b"VRID", "Vector pointers", "*NAME!ORNT!USAG!TOPI!MASK", "(B(40),4b11)"),
    (b"SGCC", b"VRID", "Coordinate control", "CCUI!CCIX!CCNC", "(b11,2b12)"),
    (b"SG2D", b"VRID", "2-D coordinates", "*YCOO!XCOO", "(2b24)"),
    (b"SG3D", b"VRID", "3-D coordinates", "*YCOO!XCOO!VE3D", "(3b24)"),
    (b"FRID", b"0001", "Feature record", "RCNM!RCID!PRIM!GRUP!OBJL!RVER!RUIN", "(b11,b14,2b11,2b12,b11)"),
    (b"FOID", b"FRID", "Feature identifier", "AGEN!FIDN!FIDS", "(b12,b14,b12)"),
    (b"ATTF", b"FRID", "Feature attributes", "*ATTL!ATVL", "(b12,A)"),
    (b"NATF", b"FRID", "National attributes", "*ATTL!ATVL", "(b12,A)"),
    (b"FFPC", b"FRID", "Feature pointer control", "FFUI!FFIX!NFPT", "(b11,2b12)"),
    (b"FFPT", b"FRID", "Feature pointers", "*LNAM!RIND!COMT", "(B(64),b11,A)"),
    (b"FSPC", b"FRID", "Spatial pointer control", "FSUI!FSIX!NSPT", "(b11,2b12)"),
    (b"FSPT", b"FRID", "Spatial pointers", "*NAME!ORNT!USAG!MASK", "(B(40),3b11)"),
];

/// Refuses a file that lays its fields out in another way than we read them.
pub(super) fn check(descriptive: &Record) -> Result<(), Fault> {
    let fields = descriptive.fields().collect::<Result<Vec<_>, _>>()?;
    let description = |wanted: &Tag| Some(fields.iter().find(|(tag, _)| *tag == wanted)?.1);
    let Some(identity) = description(b"DSID") else {
        return Err(descriptive.fault("it is ISO 8211 but not an S-57 cell: it has no DSID field"));
    };
    if memchr::memmem::find(identity, b"ENSP").is_some() {
        return Err(Fault::new("it is an S-100 data set such as S-101, not S-57"));
    }
    for (tag, _, _, _, expected) in FIELDS {
        let Some(description) = description(tag) else { continue };
        let description = description.strip_suffix(&[FIELD_END]).unwrap_or(description);
        let formats = description.split(|&byte| byte == UNIT_END).nth(2).unwrap_or_default();
        let formats = String::from_utf8_lossy(formats);
        if !subfield_formats(&formats).eq(subfield_formats(expected)) {
            let tag = tag.escape_ascii();
            return Err(descriptive.fault(format_args!(
                "field {tag} has the formats {formats:.80}, where binary S-57 has {expected}"
            )));
        }
    }
    Ok(())
}

/// One format per subfield, so that `2b11` equals `b11,b11`.
fn subfield_formats(formats: &str) -> impl Iterator<Item = &str> {
    formats.split(',').flat_map(|item| {
        let item = item.trim_matches(['(', ')', ' ', '\0']);
        let format = item.trim_start_matches(|letter: char| letter.is_ascii_digit());
        std::iter::repeat_n(format, item[..item.len() - format.len()].parse().unwrap_or(1))
    })
}

/// Writes the descriptive record. `wide` declares national text as UCS-2.
pub(super) fn describe(out: &mut Writer, wide: bool) {
    let tree: Vec<u8> = FIELDS.iter().flat_map(|field| [*field.1, *field.0]).flatten().collect();
    out.field(b"0000", &[b"0000;&   \x1f", &tree]);
    out.field(b"0001", &[b"0500;&   Record identifier\x1f\x1f(b12)"]);
    for (tag, _, name, labels, formats) in FIELDS {
        let structure = if labels.starts_with('*') { '2' } else { '1' };
        let charset = match tag {
            b"NATF" if wide => "%/A",
            b"NATF" | b"ATTF" => "-A ",
            _ => "   ",
        };
        let text = format!("{structure}600;&{charset}{name}\x1f{labels}\x1f{formats}");
        out.field(tag, &[text.as_bytes()]);
    }
    out.end_record();
}
