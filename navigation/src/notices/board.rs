//! A bulletin placed on one version of the charts.

use std::sync::Arc;

use jiff::Timestamp;
use senc_charts::Charts;
use senc_charts::cache::Cache;
use senc_model::plane::{self, Point, Rect};
use senc_model::{geodesy, mercator};

use super::bulletin::Bulletin;
use super::display::{Display, Figure, Gravity};
use super::notice::Notice;
use super::placing::Placer;
use super::site::Site;
use super::ways;
use crate::waterways::Waterways;

pub struct Board {
    pub waterways: Arc<Waterways>,
    /// By id, each with a site for each of its parts.
    notices: Vec<(Arc<Notice>, Vec<Site>)>,
    displays: Cache<Timestamp, Arc<Display>>,
}

impl Board {
    pub(crate) fn new(bulletin: &Bulletin, waterways: Arc<Waterways>, charts: &Charts) -> Self {
        let placer = Placer { waterways: &waterways, charts };
        let sites =
            |notice: &Notice| notice.parts.iter().map(|it| placer.place(&it.location)).collect();
        let notices = bulletin.notices().map(|it| (it.clone(), sites(it))).collect();
        Self { notices, waterways, displays: Cache::counted(4) }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Arc<Notice>, &[Site])> {
        self.notices.iter().map(|(notice, sites)| (notice, &sites[..]))
    }

    pub fn find(&self, id: &str) -> Option<(&Arc<Notice>, &[Site])> {
        let index = self.notices.binary_search_by(|it| it.0.id.as_str().cmp(id)).ok()?;
        Some((&self.notices[index].0, &self.notices[index].1))
    }

    /// Those that a chart shows at a time. A closure shows even if its notice is no longer valid.
    pub fn shown(&self, time: Timestamp) -> impl Iterator<Item = (&Arc<Notice>, &[Site])> {
        self.iter().filter(move |(notice, sites)| {
            notice.is_valid(time) || Gravity::of(notice, sites, Some(time)) == Gravity::Closed
        })
    }

    pub fn display(&self, time: Timestamp) -> Arc<Display> {
        let display = || Arc::new(Display::new(self.shown(time), Some(time), &self.waterways));
        self.displays.get_with(&time, display)
    }

    /// One notice as it is while all its limitations hold.
    pub fn portrait(&self, id: &str) -> Display {
        Display::new(self.find(id).into_iter(), None, &self.waterways)
    }

    /// Those with a pin whose tip is within some metres of a point, at a time and a zoom.
    pub fn pinned(
        &self,
        at: Point,
        metres: f64,
        time: Timestamp,
        zoom: f64,
    ) -> Vec<(&Arc<Notice>, &[Site])> {
        let (display, rect) =
            (self.display(time), Rect::at(at).grown(metres / geodesy::metres_per_unit(at)[0]));
        let pins = display.marks(rect, zoom).filter_map(|mark| match &mark.figure {
            Figure::Pin(_, notice) => self.find(&notice.id),
            _ => None,
        });
        let mut found = Vec::from_iter(pins);
        found.dedup_by_key(|it| &it.0.id);
        found.reverse();
        found
    }

    /// Those that show at a time within some metres of a point, the gravest first.
    pub fn near(&self, at: Point, metres: f64, time: Timestamp) -> Vec<(&Arc<Notice>, &[Site])> {
        let units = metres / geodesy::metres_per_unit(at)[0];
        let is_near = |line: &[Point]| {
            let feet = line.array_windows().map(|ends| geodesy::nearest(*ends, at).1);
            feet.chain(line.first().copied()).any(|it| plane::distance(it, at) <= units)
        };
        let abeam = |waterway| {
            Some((waterway, self.waterways.abeam(waterway, mercator::to_position(at), metres)?))
        };
        let abeam = Vec::from_iter(self.waterways.iter().filter_map(abeam));
        let is_hit = |site: &Site| match site {
            Site::Along { waterway: name, kms: [from, to] } => {
                abeam.iter().any(|(waterway, km)| {
                    let slack = metres / waterway.unit().metres();
                    waterway.name() == name && (from - slack..=to + slack).contains(km)
                })
            }
            Site::Work { .. } => site
                .ways()
                .iter()
                .any(|it| is_near(&[it.at]) || is_near(&it.ring) || ways::holds(it, at)),
            Site::Near(lines) => lines.iter().any(|it| is_near(it)),
            Site::Nowhere { .. } => false,
        };
        let mut found =
            Vec::from_iter(self.shown(time).filter(|(_, sites)| sites.iter().any(is_hit)));
        found.sort_by_cached_key(|(notice, sites)| {
            std::cmp::Reverse(Gravity::of(notice, sites, Some(time)))
        });
        found
    }
}
