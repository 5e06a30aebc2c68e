//! What an S-100 exchange catalogue says: which datasets are of other products, encrypted,
//! compressed or cancelled.

use std::io::Cursor;
use std::sync::Arc;

use roxmltree::{Document, Node};
use senc_model::s100::Dictionary;
use senc_store::Revision;

use super::content::{Content, Plain};
use super::{File, Input, file_name, key_of};
use crate::s57::numbered;
use crate::s100::{Dataset, Identity};
use crate::warnings::Warnings;
use crate::{Fault, Report, limits};

/// Producers name it in either case.
pub(super) const NAME: &str = "CATALOG.XML";

/// One `S100_DatasetDiscoveryMetadata`.
pub(super) struct Listing {
    /// In upper case, without its folders.
    pub(super) name: String,
    /// Such as `INT.IHO.S-101.2.0`, or empty.
    product: String,
    issued: String,
    is_encrypted: bool,
    is_compressed: bool,
    cancels: bool,
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Listing>, Fault> {
    let text = senc_model::text::decode_lines(bytes);
    let document =
        Document::parse(&text).map_err(|cause| Fault::new(format!("it is not XML: {cause}")))?;
    let datasets =
        document.descendants().filter(|it| it.has_tag_name("S100_DatasetDiscoveryMetadata"));
    Ok(datasets.map(listing).collect())
}

fn listing(dataset: Node) -> Listing {
    let child = |name| dataset.children().find(|it| it.has_tag_name(name));
    let words = |node: Option<Node>| {
        let texts = node
            .into_iter()
            .flat_map(|it| it.descendants())
            .filter(Node::is_text)
            .filter_map(|it| it.text());
        Vec::from_iter(texts.flat_map(str::split_whitespace)).join(" ")
    };
    let is_set = |name| matches!(&*words(child(name)).to_ascii_lowercase(), "true" | "1");
    let product = words(child("productSpecification"));
    Listing {
        name: file_name(&words(child("fileName")).replace(':', "/")),
        product: product.split(' ').find(|it| it.contains("S-")).unwrap_or_default().to_owned(),
        issued: words(child("issueDate")).replace('-', ""),
        is_encrypted: is_set("dataProtection"),
        is_compressed: is_set("compressionFlag"),
        cancels: words(child("purpose")) == "cancellation",
    }
}

pub(super) fn apply(input: &mut Input, report: &mut Report) {
    for catalog in input.indices(NAME).to_vec() {
        let (place, set) = (input.files[catalog].place.clone(), input.files[catalog].set.clone());
        let mut warnings = Warnings::default();
        let listings = input.files[catalog].read().and_then(|bytes| read(&bytes));
        let listings = listings.inspect_err(|fault| {
            report.warn(&place, format_args!("{fault}; its cells are read without it"))
        });
        for listing in listings.into_iter().flatten() {
            let files = Vec::from_iter(
                input
                    .indices(&listing.name)
                    .iter()
                    .copied()
                    .filter(|it| input.files[*it].set == set),
            );
            let is_foreign =
                !listing.product.is_empty() && Dictionary::named(&listing.product).is_none();
            let is_wanted = input.files[catalog].is_wanted;
            if is_foreign && is_wanted {
                warnings.add(
                    "datasets of other products are skipped",
                    format_args!("{} ({})", listing.name, listing.product),
                );
            } else if files.is_empty() && listing.cancels && is_wanted {
                input.add_cancellation(catalog, &listing);
            } else if files.is_empty() && is_wanted {
                warnings.add("listed files are missing", &listing.name);
            }
            for file in files {
                let file = &mut input.files[file];
                let starts_with =
                    |start: &[u8]| file.head(start.len() as u64).is_ok_and(|it| it == start);
                // Some catalogues have these flags on files that are plain.
                let is_plain = file.head(8).is_ok_and(|it| crate::iso8211::has_leader(&it));
                if listing.is_encrypted && file.is_cell && !is_plain && !is_foreign {
                    report.warn(
                        &file.place,
                        "skipped, since it is encrypted (S-100 Part 15), which senc does not read",
                    );
                    file.is_cell = false;
                } else if listing.is_compressed && starts_with(b"PK\x03\x04") {
                    file.barred = unzip(file).err();
                }
                file.is_cell &= !is_foreign;
            }
        }
        warnings.into_lines().iter().for_each(|line| report.warn(&place, line));
    }
}

/// A compressed dataset is a zip of one file, under that file's name.
fn unzip(file: &mut File) -> Result<(), Fault> {
    let unreadable = |cause| Fault::new(format!("it is not a readable zip: {cause}"));
    let plain = match &file.content {
        Content::Plain(plain) => plain.clone(),
        _ => Plain::Memory(Cursor::new(file.read()?.into())),
    };
    let archive = zip::ZipArchive::new(plain).map_err(unreadable)?.clone();
    let size = archive.by_index_data(0).map_err(unreadable)?.size();
    if size > file.size.saturating_mul(limits::UNPACK_RATIO).max(limits::UNPACK_ALLOWANCE) {
        return Err(Fault::new(format!(
            "it is over the limit of unpacking to {} times its size",
            limits::UNPACK_RATIO
        )));
    }
    (file.size, file.content) = (size, Content::Zipped(Arc::new(archive), 0));
    Ok(())
}

impl Input {
    /// A catalogue may cancel a cell without any file. This makes the file that it stands for.
    fn add_cancellation(&mut self, catalog: usize, listing: &Listing) {
        let stem = numbered(&listing.name).map_or(&*listing.name, |it| it.0);
        let identity = Identity {
            is_update: true,
            file_name: format!("{stem}.999"),
            revision: Revision::default(),
            issued: listing.issued.clone(),
            product_description: Some(&listing.product)
                .filter(|it| !it.is_empty())
                .map_or(Dictionary::all()[0].identifier, |it| it)
                .into(),
            ..Identity::default()
        };
        let (key, catalog) = (key_of(&identity.file_name), &self.files[catalog]);
        let bytes = Dataset { identity, ..Dataset::default() }.write();
        let mut file = File::new(
            format!("{} ({stem})", catalog.place),
            catalog.set.clone(),
            bytes.len() as u64,
            Content::Plain(Plain::Memory(Cursor::new(bytes.into()))),
        );
        (file.key, file.is_cell) = (key, true);
        self.files.push(file);
    }
}
