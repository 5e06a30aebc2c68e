//! One version of the charts, with the indexes that are made when a question first needs them.

use std::sync::Arc;

use once_cell::sync::OnceCell;
use senc_charts::attachments::{Hours, Papers};
use senc_charts::cache::Cache;
use senc_charts::search::Names;
use senc_charts::{Charts, Error};
use senc_model::{LevelChoice, ObjectId};
use senc_store::internal::{EntryInternals, SnapshotInternals};

use crate::levels::{Gauging, Readings};
use crate::notices::{Board, Bulletin};
use crate::waterways::Waterways;

pub struct Navigator {
    pub charts: Charts,
    waterways: OnceCell<Arc<Waterways>>,
    names: OnceCell<Names>,
    /// The last few sets of readings, by their fingerprints.
    gaugings: Cache<ObjectId, Arc<Gauging>>,
    /// The same for notices.
    boards: Cache<ObjectId, Arc<Board>>,
    /// By cell and record. Finding them out loads the cell.
    papers: Cache<(String, u32), Arc<Papers>>,
}

impl Navigator {
    pub fn new(charts: Charts) -> Self {
        Self {
            charts,
            waterways: OnceCell::new(),
            names: OnceCell::new(),
            gaugings: Cache::counted(8),
            boards: Cache::counted(2),
            papers: Cache::counted(1024),
        }
    }

    /// The first call reads the gazetteer of every inland cell.
    pub fn waterways(&self) -> Result<&Arc<Waterways>, Error> {
        self.waterways.get_or_try_init(|| Waterways::read(&self.charts).map(Arc::new))
    }

    /// The first call reads the gazetteer of every cell.
    pub fn names(&self) -> Result<&Names, Error> {
        self.names.get_or_try_init(|| {
            let waterways = self.waterways()?;
            Names::new(&self.charts, |mark, at| waterways.value_of(mark, at))
        })
    }

    /// Whether [`Navigator::waterways`] will answer at once.
    pub fn has_waterways(&self) -> bool {
        self.waterways.get().is_some()
    }

    /// Whether [`Navigator::names`] will answer at once.
    pub fn has_names(&self) -> bool {
        self.names.get().is_some()
    }

    /// The photographs, texts and hours of the lock or bridge that a feature is a piece of.
    pub fn papers(&self, cell: &str, rcid: u32) -> Result<Arc<Papers>, Error> {
        let entry = self.charts.snapshot().entry(cell);
        let Some(entry) = entry.filter(|it| !it.contents().attachments.is_empty()) else {
            return Ok(Arc::default());
        };
        // A gazetteer has neither the files of aggregations nor the time schedules.
        self.papers.try_get_with(&(cell.to_owned(), rcid), || {
            let loader = &self.charts.loader;
            let chart = loader.chart(entry, entry.cell())?;
            let Some((id, _)) = chart.features().find(|(_, it)| it.rcid == rcid) else {
                return Ok(Arc::default());
            };
            Papers::of(loader.store(), entry, &chart, id).map(Arc::new)
        })
    }

    /// The hours of a chamber, a gate or a piece of a bridge: its own, or else those of its
    /// aggregation, or of the other pieces.
    pub fn hours(&self, cell: &str, rcid: u32) -> Result<Option<Hours>, Error> {
        Ok(self.papers(cell, rcid)?.hours.clone())
    }

    /// The readings placed on the waterways; `None` unless a level is live.
    pub fn gauging(
        &self,
        levels: LevelChoice,
        readings: Option<&Readings>,
    ) -> Result<Option<Arc<Gauging>>, Error> {
        levels.is_live().then(|| self.gauges(&readings.cloned().unwrap_or_default())).transpose()
    }

    /// The same, whatever the levels.
    pub fn gauges(&self, readings: &Readings) -> Result<Arc<Gauging>, Error> {
        let (waterways, cells) = (self.waterways()?, self.charts.snapshot().fingerprint());
        let place = || Arc::new(Gauging::new(readings, waterways.clone(), cells));
        Ok(self.gaugings.get_with(&readings.fingerprint(), place))
    }

    /// The notices placed on the charts.
    pub fn board(&self, bulletin: &Bulletin) -> Result<Arc<Board>, Error> {
        let waterways = self.waterways()?;
        let place = || Arc::new(Board::new(bulletin, waterways.clone(), &self.charts));
        Ok(self.boards.get_with(&bulletin.fingerprint(), place))
    }
}
