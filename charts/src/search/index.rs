//! The words of all listings. A continent has a million, so their texts lie in one string.

use std::ops::Range;

use rustc_hash::FxHashMap;
use senc_model::plane::Point;
use senc_model::{Class, class};

use super::listing::Listing;

/// How many matches are ranked. The index gives whole words and short names first.
const MOST_RANKED: usize = 1000;

#[derive(Default)]
pub(super) struct NameIndex {
    /// Names before distance marks, and short ones first.
    records: Vec<Record>,
    texts: Texts,
    /// Places in `texts`, in the order of the alphabet.
    words: Vec<u32>,
    /// Places in `words`. Each record has those of its name, then its others.
    spellings: Vec<u32>,
    /// The records of each word in turn, and where those of each word start.
    postings: Vec<u32>,
    starts: Vec<u32>,
}

/// A [`Listing`] with its texts as places in [`Texts`].
struct Record {
    at: Point,
    km: f64,
    name: u32,
    national_name: u32,
    code: u32,
    waterway: u32,
    cell: u32,
    rcid: u32,
    first_word: u32,
    words: u16,
    name_words: u16,
    class: Class,
    off_axis: bool,
    is_point: bool,
}

/// The place of a text that is absent.
const NONE: u32 = u32::MAX;

#[derive(Default)]
struct Texts {
    all: String,
    ends: Vec<u32>,
}

impl Texts {
    fn add(&mut self, text: &str) -> u32 {
        self.all.push_str(text);
        self.ends.push(self.all.len() as u32);
        self.ends.len() as u32 - 1
    }

    fn get(&self, place: u32) -> Option<&str> {
        let end = *self.ends.get(place as usize)?;
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        self.all.get(start as usize..end as usize)
    }
}

/// An index that is being filled. Until it is finished, spellings are places in its texts.
#[derive(Default)]
pub(super) struct Builder {
    index: NameIndex,
    /// Words, and the names that many listings share.
    known: FxHashMap<Box<str>, u32>,
}

impl Builder {
    pub(super) fn add(&mut self, listing: &Listing, (words, name_words): (Vec<String>, usize)) {
        let Self { index: NameIndex { records, texts, spellings, .. }, known } = self;
        let [name, national_name, code] =
            [Some(&listing.name), listing.national_name.as_ref(), listing.code.as_ref()]
                .map(|text| text.map_or(NONE, |text| texts.add(text)));
        let mut shared = |text: &str| match known.get(text) {
            Some(place) => *place,
            None => *known.entry(text.into()).or_insert(texts.add(text)),
        };
        let words = &words[..words.len().min(u16::MAX.into())];
        records.push(Record {
            at: listing.at,
            km: listing.distance.as_ref().map_or(0.0, |(_, km)| *km),
            name,
            national_name,
            code,
            waterway: listing.distance.as_ref().map_or(NONE, |(waterway, _)| shared(waterway)),
            cell: shared(&listing.cell),
            rcid: listing.rcid,
            first_word: spellings.len() as u32,
            words: words.len() as u16,
            name_words: name_words.min(words.len()) as u16,
            class: listing.class,
            off_axis: listing.off_axis,
            is_point: listing.is_point,
        });
        spellings.extend(words.iter().map(|word| shared(word)));
    }

    pub(super) fn finish(self) -> NameIndex {
        drop(self.known);
        let NameIndex { mut records, mut texts, mut spellings, .. } = self.index;
        let length = |name| texts.get(name).map_or(0, str::len);
        // The first word's place tells the order in which they came.
        records.sort_unstable_by_key(|it| {
            (it.waterway != NONE, length(it.name), prominence(it.class), it.off_axis, it.first_word)
        });
        let mut places = vec![NONE; texts.ends.len()];
        spellings.iter().for_each(|text| places[*text as usize] = *text);
        let mut words: Vec<u32> = places.iter().copied().filter(|text| *text != NONE).collect();
        words.sort_unstable_by_key(|text| texts.get(*text));
        (0..).zip(&words).for_each(|(place, text)| places[*text as usize] = place);
        spellings.iter_mut().for_each(|text| *text = places[*text as usize]);

        let uses = || {
            (0..).zip(&records).flat_map(|(number, record)| {
                let own = &spellings[record.words()];
                let first_uses = (0..own.len()).filter(|at| !own[..*at].contains(&own[*at]));
                first_uses.map(move |at| (own[at] as usize, number))
            })
        };
        let mut starts = vec![0; words.len() + 1];
        uses().for_each(|(word, _)| starts[word + 1] += 1);
        (1..starts.len()).for_each(|word| starts[word] += starts[word - 1]);
        let (mut postings, mut next) = (vec![0; starts[words.len()] as usize], starts.clone());
        for (word, number) in uses() {
            postings[next[word] as usize] = number;
            next[word] += 1;
        }
        records.shrink_to_fit();
        texts.all.shrink_to_fit();
        spellings.shrink_to_fit();
        NameIndex { records, texts, words, spellings, postings, starts }
    }
}

impl Record {
    fn words(&self) -> Range<usize> {
        self.first_word as usize..self.first_word as usize + usize::from(self.words)
    }
}

impl NameIndex {
    pub(super) fn bytes(&self) -> usize {
        let numbers =
            [&self.texts.ends, &self.words, &self.spellings, &self.postings, &self.starts];
        let numbers: usize = numbers.iter().map(|list| size_of_val(&list[..])).sum();
        size_of_val(&self.records[..]) + self.texts.all.len() + numbers
    }

    fn text(&self, place: u32) -> &str {
        self.texts.get(place).unwrap_or_default()
    }

    fn starting_with(&self, term: &str) -> Range<u32> {
        let first = self.words.partition_point(|word| self.text(*word) < term);
        let count = self.words[first..].partition_point(|word| self.text(*word).starts_with(term));
        first as u32..(first + count) as u32
    }

    pub(super) fn find(&self, terms: &[String], limit: usize) -> Vec<Listing> {
        let terms: Vec<&String> = terms.iter().filter(|term| !term.is_empty()).collect();
        let ranges: Vec<_> = terms.iter().map(|term| self.starting_with(term)).collect();
        let postings = |words: &Range<u32>| {
            let [start, end] = [words.start, words.end].map(|it| self.starts[it as usize] as usize);
            &self.postings[start..end]
        };
        let rarest = ranges.iter().map(postings).min_by_key(|it| it.len()).unwrap_or_default();
        let rank = |&number: &u32| {
            let record = &self.records[number as usize];
            let words = &self.spellings[record.words()];
            let has = |range: &Range<u32>| words.iter().any(|word| range.contains(word));
            ranges.iter().all(has).then(|| {
                let is_whole = |(term, range): &(&&String, &Range<u32>)| {
                    words.contains(&range.start)
                        && self.text(self.words[range.start as usize]) == **term
                };
                let partial = terms.len() - terms.iter().zip(&ranges).filter(is_whole).count();
                let name = &words[..record.name_words.into()];
                let elsewhere =
                    ranges.iter().any(|range| !name.iter().any(|word| range.contains(word)));
                (partial, elsewhere, name.len() != terms.len(), number)
            })
        };
        let mut ranked: Vec<_> = rarest.iter().filter_map(rank).take(MOST_RANKED).collect();
        ranked.sort_unstable();
        let mut found: Vec<Listing> = Vec::new();
        for listing in ranked.iter().map(|(.., number)| self.listing(*number)) {
            if found.len() == limit {
                break;
            } else if !found.iter().any(|better| better.repeats(&listing)) {
                found.push(listing);
            }
        }
        found
    }

    fn listing(&self, number: u32) -> Listing {
        let record = &self.records[number as usize];
        let text = |place| self.texts.get(place).map(str::to_owned);
        Listing {
            name: self.text(record.name).to_owned(),
            national_name: text(record.national_name),
            code: text(record.code),
            distance: text(record.waterway).map(|waterway| (waterway, record.km)),
            off_axis: record.off_axis,
            cell: self.text(record.cell).to_owned(),
            class: record.class,
            rcid: record.rcid,
            at: record.at,
            is_point: record.is_point,
        }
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
