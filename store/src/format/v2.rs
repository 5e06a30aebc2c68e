//! Format 2. **These types are frozen,** like those of format 1 that they reuse. The format grows by
//! new names: of products, of derived objects and of sections.

mod index;
mod s100;

use std::borrow::Cow;
use std::collections::BTreeMap;

pub(super) use index::{Manifest, Note, Shard};
use senc_model as model;
use senc_model::Product;
use serde::{Deserialize, Serialize};

use super::list::{Frozen, List};
use super::{Malformed, encode, v1};

/// Further content by name, each part encoded on its own so that a reader can pass over it.
type Sections<'a> = BTreeMap<String, Section<'a>>;

#[derive(Serialize, Deserialize)]
struct Section<'a>(#[serde(borrow, with = "serde_bytes")] Cow<'a, [u8]>);

/// The section of a cell that holds its S-100 records.
const S100: &str = "s100";

const PRODUCTS: [(&str, Product); 5] = [
    ("ENC", Product::Enc),
    ("IENC", Product::Inland),
    ("bIENC", Product::Bathymetric),
    ("MIO", Product::Mio),
    ("S-101", Product::S101),
];

fn name_of(product: Product) -> &'static str {
    PRODUCTS.iter().find(|(_, known)| *known == product).map_or(product.name(), |(name, _)| name)
}

fn product_named(name: &str) -> Product {
    PRODUCTS.iter().find(|(known, _)| *known == name).map_or(Product::Other, |(_, it)| *it)
}

#[derive(Serialize, Deserialize)]
pub(super) struct Cell<'a> {
    #[serde(borrow)]
    header: v1::Header<&'a str>,
    #[serde(borrow)]
    edges: v1::Edges<'a>,
    features: List<'a, v1::Feature<'a>>,
    #[serde(borrow)]
    sections: Sections<'a>,
}

impl<'a> Cell<'a> {
    pub(super) fn freeze(cell: &'a model::Cell) -> Self {
        let originals = cell.originals.iter().map(|it| encode(&s100::Records::freeze(it)));
        Self {
            header: v1::Header::freeze(&cell.header, name_of(cell.header.product)),
            edges: v1::Edges::freeze(&cell.edges),
            features: List::of(&cell.features),
            sections: originals.map(|bytes| (S100.to_owned(), Section(bytes.into()))).collect(),
        }
    }

    pub(super) fn thaw(self) -> Result<model::Cell, Malformed> {
        let mut cell = model::Cell::default();
        cell.header = self.header.thaw(product_named);
        cell.edges = self.edges.thaw()?;
        cell.features = self.features.take();
        if let Some(Section(bytes)) = self.sections.get(S100) {
            cell.originals = Some(Box::new(postcard::from_bytes::<s100::Records>(bytes)?.thaw()));
        }
        Ok(cell)
    }
}
