//! Finding features by the start of any word of their names or codes.

use std::collections::BTreeMap;
use std::ops::Range;

use senc_store::{Class, FeatureId, Geometry, WaterwayPart, attribute, class};
use serde_json::{Value, json};

use crate::chart::{self, Chart};
use crate::plane::Point;
use crate::waterways::charted_distance;
use crate::{Atlas, Error, Waterways, ground, names};

/// How many matches are ranked. The index gives whole words and short names first.
const MOST_RANKED: usize = 1000;
/// Pieces of a line or an area with one name are one result within this many metres.
const ONE_SHAPE: f64 = 2000.0;
/// The same for a point that two cells both chart.
const ONE_POINT: f64 = 20.0;

pub(crate) struct NameIndex {
    /// Names before distance marks, and short ones first.
    listings: Vec<Listing>,
    /// Sorted.
    words: Vec<String>,
    /// The listings of each word in turn, and where those of each word start.
    postings: Vec<u32>,
    starts: Vec<usize>,
}

struct Listing {
    name: String,
    national_name: Option<String>,
    code: Option<String>,
    /// A distance mark's waterway and value.
    distance: Option<(String, f64)>,
    /// It is a mark on the bank, which a mark on the axis goes before.
    off_axis: bool,
    cell: String,
    class: Class,
    rcid: u32,
    at: Point,
    is_point: bool,
    /// Places in [`NameIndex::words`]: those of its name, then the others.
    words: Vec<u32>,
    name_words: usize,
}

impl Atlas {
    /// A GeoJSON FeatureCollection of up to `limit` features in which each word of the query starts
    /// a word, best first. The first call reads the gazetteer of every cell.
    pub fn search(&self, query: &str, limit: usize) -> Result<Value, Error> {
        let index = self.names.get(|| {
            let waterways = self.waterways()?;
            let listings = self.gazetteers(|_| true, |chart| listings(&chart, waterways))?;
            Ok(NameIndex::new(listings.into_iter().flatten().collect()))
        })?;
        let mut found = index.find(&names::words(query), limit);
        if found.is_empty() {
            // The query may have punctuation where the name has none.
            found =
                index.find(&query.split_whitespace().map(names::key).collect::<Vec<_>>(), limit);
        }
        let features: Vec<_> = found.into_iter().map(Listing::to_json).collect();
        Ok(json!({ "type": "FeatureCollection", "features": features }))
    }
}

impl NameIndex {
    fn new(mut listings: Vec<Listing>) -> Self {
        listings.sort_by_key(|it| {
            (it.distance.is_some(), it.name.len(), prominence(it.class), it.off_axis)
        });
        let mut uses: BTreeMap<String, Vec<(u32, usize)>> = BTreeMap::new();
        for (number, listing) in (0..).zip(&mut listings) {
            let words = listing.spellings();
            listing.words = vec![0; words.len()];
            for (place, word) in words.into_iter().enumerate() {
                uses.entry(word).or_default().push((number, place));
            }
        }
        let mut index = Self { listings, words: Vec::new(), postings: Vec::new(), starts: vec![0] };
        for (word, mut uses) in uses {
            for &(number, place) in &uses {
                index.listings[number as usize].words[place] = index.words.len() as u32;
            }
            uses.dedup_by_key(|(number, _)| *number);
            index.postings.extend(uses.iter().map(|(number, _)| number));
            index.starts.push(index.postings.len());
            index.words.push(word);
        }
        index
    }

    fn starting_with(&self, term: &str) -> Range<u32> {
        let first = self.words.partition_point(|word| word.as_str() < term);
        let count = self.words[first..].partition_point(|word| word.starts_with(term));
        first as u32..(first + count) as u32
    }

    fn find(&self, terms: &[String], limit: usize) -> Vec<&Listing> {
        let terms: Vec<&String> = terms.iter().filter(|term| !term.is_empty()).collect();
        let ranges: Vec<_> = terms.iter().map(|term| self.starting_with(term)).collect();
        let postings = |words: &Range<u32>| {
            &self.postings[self.starts[words.start as usize]..self.starts[words.end as usize]]
        };
        let rarest = ranges.iter().map(postings).min_by_key(|it| it.len()).unwrap_or_default();
        let rank = |&number: &u32| {
            let listing = &self.listings[number as usize];
            let has = |range: &Range<u32>| listing.words.iter().any(|word| range.contains(word));
            ranges.iter().all(has).then(|| {
                let is_whole = |(term, range): &(&&String, &Range<u32>)| {
                    listing.words.contains(&range.start)
                        && self.words[range.start as usize] == ***term
                };
                let partial = terms.len() - terms.iter().zip(&ranges).filter(is_whole).count();
                let name = &listing.words[..listing.name_words];
                let elsewhere =
                    ranges.iter().any(|range| !name.iter().any(|word| range.contains(word)));
                (partial, elsewhere, name.len() != terms.len(), number)
            })
        };
        let mut ranked: Vec<_> = rarest.iter().filter_map(rank).take(MOST_RANKED).collect();
        ranked.sort_unstable();
        let mut found: Vec<&Listing> = Vec::new();
        for listing in ranked.iter().map(|(.., number)| &self.listings[*number as usize]) {
            if found.len() == limit {
                break;
            } else if !found.iter().any(|better| better.repeats(listing)) {
                found.push(listing);
            }
        }
        found
    }
}

/// Among equal names, the lower comes first.
fn prominence(class: Class) -> u8 {
    match class {
        class::WATERWAY_AXIS | class::AGGREGATION => 0,
        class::BUILT_UP_AREA | class::NAMED_WATER => 1,
        _ => 2,
    }
}

fn listings(chart: &Chart, waterways: &Waterways) -> Vec<Listing> {
    let list = |id: FeatureId| {
        let feature = chart.cell.feature(id);
        let at = feature.anchor.map(|_| chart.anchor(id))?;
        let text = |attribute| feature.attributes.text(attribute).map(str::to_owned);
        let (own_name, code) = (chart::name(feature), text(attribute::LOCATION_CODE));
        let is_mark = WaterwayPart::of(feature) == Some(WaterwayPart::DistanceMark);
        // A mark counts only with a value that the axis bears out, as 0 often means unknown.
        let distance = charted_distance(feature).filter(|_| is_mark).and_then(|(km, unit)| {
            let location = waterways.locate(ground::degrees(at))?;
            ((location.km? - km).abs() < 0.2).then(|| (location.waterway.name(), km, unit.symbol()))
        });
        let name = match (own_name, distance) {
            (Some(name), _) if name.contains(|it: char| it.is_ascii_digit()) => name.to_owned(),
            (name, Some((waterway, km, unit))) => {
                format!("{} {unit} {km}", name.unwrap_or(waterway))
            }
            (name, None) => name.or(chart.structure_name(id)).or(code.as_deref())?.to_owned(),
        };
        Some(Listing {
            name_words: names::words(&name).len(),
            national_name: text(attribute::NATIONAL_NAME),
            distance: distance.map(|(waterway, km, _)| (waterway.to_owned(), km)),
            off_axis: is_mark
                && !feature.attributes.has_any(attribute::DISTANCE_MARK_CATEGORY, &[1]),
            cell: chart.cell.header.name.clone(),
            class: feature.class,
            rcid: feature.rcid,
            is_point: matches!(feature.geometry, Geometry::Point(..)),
            words: Vec::new(),
            name,
            code,
            at,
        })
    };
    (0..chart.cell.features.len()).map(FeatureId::new).filter_map(list).collect()
}

impl Listing {
    /// Its words, and those that punctuation joins ("Beneden-Nete") as one.
    fn spellings(&self) -> Vec<String> {
        let texts = [Some(&self.name), self.national_name.as_ref(), self.code.as_ref()];
        let texts = texts.into_iter().flatten();
        let joined = texts.clone().flat_map(|text| text.split_whitespace()).map(names::words);
        let joined = joined.filter(|words| words.len() > 1).map(|words| words.concat());
        texts.flat_map(|text| names::words(text)).chain(joined).collect()
    }

    fn repeats(&self, other: &Self) -> bool {
        let is_mark = self.distance.is_some();
        let apart = if self.is_point && !is_mark { ONE_POINT } else { ONE_SHAPE };
        let is_whole = [self.class, other.class].contains(&class::AGGREGATION);
        self.name == other.name
            && (self.class == other.class || is_whole)
            && (self.class == class::WATERWAY_AXIS || ground::metres(self.at, other.at) < apart)
    }

    fn to_json(&self) -> Value {
        let mut properties = json!({
            "name": self.name,
            "national_name": self.national_name,
            "code": self.code,
            "class": self.class.acronym(),
            "class_name": self.class.definition().map(|class| class.name),
            "cell": self.cell,
            "rcid": self.rcid,
        });
        if let Some((waterway, km)) = &self.distance {
            (properties["waterway"], properties["km"]) = (json!(waterway), json!(km));
        }
        ground::point_feature(self.at, properties)
    }
}
