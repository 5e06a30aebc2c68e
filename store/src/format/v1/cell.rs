//! A compiled cell in format 1.

use std::borrow::Cow;

use jiff::civil::Date;
use senc_model as model;
use senc_model::{EdgeColumns, Flaw};
use serde::{Deserialize, Serialize};

use super::feature::{Feature, FeatureId};
use super::geometry::Spatial;
use crate::error::Error;
use crate::format::list::{Frozen, List};

#[derive(Serialize, Deserialize)]
pub(crate) struct Cell<'a> {
    header: Header<Product>,
    #[serde(borrow)]
    edges: Edges<'a>,
    features: List<'a, Feature<'a>>,
}

impl<'a> Cell<'a> {
    pub(crate) fn freeze(cell: &'a model::Cell) -> Result<Self, Error> {
        if cell.originals.is_some() {
            return Err(Error::NeedsUpgrade { cell: cell.header.name.clone() });
        }
        Ok(Self {
            header: Header::freeze(&cell.header, Product::of(&cell.header)?),
            edges: Edges::freeze(&cell.edges),
            features: List::of(&cell.features),
        })
    }

    pub(crate) fn thaw(self) -> Result<model::Cell, Flaw> {
        let mut cell = model::Cell::default();
        cell.header = self.header.thaw(Product::thaw);
        cell.edges = self.edges.thaw()?;
        cell.features = self.features.take();
        Ok(cell)
    }
}

/// `P` is the stored form of its product.
#[derive(Serialize, Deserialize)]
pub(crate) struct Header<P> {
    name: String,
    pub(crate) product: P,
    product_edition: String,
    edition: u32,
    update: u32,
    issued: Option<Date>,
    updated: Option<Date>,
    usage: u8,
    scale: u32,
    agency: u16,
    vertical_datum: u8,
    sounding_datum: u8,
    comment: String,
    units_per_degree: u32,
    units_per_metre: u32,
    wraps: bool,
}

impl<P> Header<P> {
    pub(crate) fn freeze(header: &model::Header, product: P) -> Self {
        Self {
            name: header.name.clone(),
            product,
            product_edition: header.product_edition.clone(),
            edition: header.edition,
            update: header.update,
            issued: header.issued,
            updated: header.updated,
            usage: header.usage,
            scale: header.scale,
            agency: header.agency,
            vertical_datum: header.vertical_datum,
            sounding_datum: header.sounding_datum,
            comment: header.comment.clone(),
            units_per_degree: header.grid.units_per_degree,
            units_per_metre: header.grid.units_per_metre,
            wraps: header.grid.wraps,
        }
    }

    pub(crate) fn thaw(self, product: impl FnOnce(P) -> model::Product) -> model::Header {
        let mut header = model::Header::default();
        header.product = product(self.product);
        header.name = self.name;
        header.product_edition = self.product_edition;
        header.edition = self.edition;
        header.update = self.update;
        header.issued = self.issued;
        header.updated = self.updated;
        header.usage = self.usage;
        header.scale = self.scale;
        header.agency = self.agency;
        header.vertical_datum = self.vertical_datum;
        header.sounding_datum = self.sounding_datum;
        header.comment = self.comment;
        header.grid.units_per_degree = self.units_per_degree;
        header.grid.units_per_metre = self.units_per_metre;
        header.grid.wraps = self.wraps;
        header
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum Product {
    Enc,
    Inland,
    Bathymetric,
    Mio,
}

impl Product {
    pub(super) fn of(header: &model::Header) -> Result<Self, Error> {
        match header.product {
            model::Product::Enc => Ok(Self::Enc),
            model::Product::Inland => Ok(Self::Inland),
            model::Product::Bathymetric => Ok(Self::Bathymetric),
            model::Product::Mio => Ok(Self::Mio),
            _ => Err(Error::NeedsUpgrade { cell: header.name.clone() }),
        }
    }

    pub(super) fn thaw(self) -> model::Product {
        match self {
            Self::Enc => model::Product::Enc,
            Self::Inland => model::Product::Inland,
            Self::Bathymetric => model::Product::Bathymetric,
            Self::Mio => model::Product::Mio,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Edges<'a> {
    facts: List<'a, Edge>,
    sizes: Cow<'a, [(u32, u32)]>,
    #[serde(borrow, with = "serde_bytes")]
    deltas: Cow<'a, [u8]>,
    #[serde(borrow, with = "serde_bytes")]
    zooms: Cow<'a, [u8]>,
}

impl<'a> Edges<'a> {
    pub(crate) fn freeze(edges: &'a model::Edges) -> Self {
        let EdgeColumns { facts, sizes, deltas, zooms } = edges.columns();
        Self { facts: List(facts), sizes, deltas, zooms }
    }

    pub(crate) fn thaw(self) -> Result<model::Edges, Flaw> {
        let Self { facts, sizes, deltas, zooms } = self;
        model::Edges::from_columns(EdgeColumns { facts: facts.0, sizes, deltas, zooms })
    }
}

#[derive(Serialize, Deserialize)]
struct Edge {
    spatial: Spatial,
    left: Option<FeatureId>,
    right: Option<FeatureId>,
    contour: Option<FeatureId>,
}

impl Frozen<'_> for Edge {
    type Model = model::Edge;

    fn freeze(edge: &model::Edge) -> Self {
        let [left, right, contour] =
            [edge.left, edge.right, edge.contour].map(|id| id.as_ref().map(FeatureId::freeze));
        Self { spatial: Spatial::freeze(&edge.spatial), left, right, contour }
    }

    #[inline]
    fn thaw(self) -> model::Edge {
        let mut edge = model::Edge::default();
        edge.spatial = self.spatial.thaw();
        edge.left = self.left.map(FeatureId::thaw);
        edge.right = self.right.map(FeatureId::thaw);
        edge.contour = self.contour.map(FeatureId::thaw);
        edge
    }
}
