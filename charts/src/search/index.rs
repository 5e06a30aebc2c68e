//! The words of all listings. A continent has a million, so their texts lie in one string.

use std::num::NonZeroU32;
use std::ops::Range;

use rustc_hash::FxHashMap;
use senc_model::Class;
use senc_model::plane::Point;

use super::listing::{Listing, Prominence, Role, Spellings};

/// How many matches are ranked. The index gives whole words and short names first.
const MOST_RANKED: usize = 1000;

pub(super) struct NameIndex {
    /// Names, short ones first; then distance marks, by their numbers.
    records: Vec<Record>,
    texts: Texts,
    /// In the order of the alphabet.
    words: Vec<TextId>,
    /// Places in `words`. Each record has those of its name, then its others.
    spellings: Vec<u32>,
    /// The records of each word in turn, and where those of each word start.
    postings: Vec<u32>,
    starts: Vec<u32>,
}

/// A [`Listing`] with its texts as places in [`Texts`].
struct Record {
    at: Point,
    /// A distance mark's number, which is its value if it has a waterway. Others have 0.
    number: f64,
    waterway: Option<TextId>,
    name: TextId,
    national_name: Option<TextId>,
    code: Option<TextId>,
    cell: TextId,
    rcid: u32,
    first_word: u32,
    words: u16,
    name_words: u16,
    class: Class,
    role: Role,
    is_point: bool,
}

// An index of a continent must stay small.
const _: () = assert!(size_of::<Record>() <= 64);

/// One of the [`Texts`], counted from 1 so that an `Option` of it takes no more room.
#[derive(Clone, Copy)]
struct TextId(NonZeroU32);

impl TextId {
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Default)]
struct Texts {
    all: String,
    ends: Vec<u32>,
}

impl Texts {
    fn add(&mut self, text: &str) -> TextId {
        let id = TextId(NonZeroU32::MIN.saturating_add(self.ends.len() as u32));
        self.all.push_str(text);
        self.ends.push(self.all.len() as u32);
        id
    }

    fn get(&self, id: TextId) -> &str {
        let start = id.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        self.all.get(start as usize..self.ends[id.index()] as usize).unwrap_or_default()
    }
}

/// An index that is being filled.
#[derive(Default)]
pub(super) struct Builder {
    records: Vec<Record>,
    texts: Texts,
    /// The words of each record in turn.
    spellings: Vec<TextId>,
    /// Words, and the names that many listings share.
    known: FxHashMap<Box<str>, TextId>,
}

impl Builder {
    pub(super) fn add(&mut self, listing: &Listing, Spellings { words, name_words }: Spellings) {
        let Self { records, texts, spellings, known } = self;
        let name = texts.add(&listing.name);
        let [national_name, code] =
            [&listing.national_name, &listing.code].map(|text| Some(texts.add(text.as_ref()?)));
        let mut shared = |text: &str| match known.get(text) {
            Some(id) => *id,
            None => *known.entry(text.into()).or_insert(texts.add(text)),
        };
        let words = &words[..words.len().min(u16::MAX.into())];
        records.push(Record {
            at: listing.at,
            name,
            national_name,
            code,
            number: listing.number().unwrap_or_default(),
            waterway: listing.distance.as_ref().map(|(waterway, _)| shared(waterway)),
            cell: shared(&listing.cell),
            rcid: listing.rcid,
            first_word: spellings.len() as u32,
            words: words.len() as u16,
            name_words: name_words.min(words.len()) as u16,
            class: listing.class,
            role: listing.role,
            is_point: listing.is_point,
        });
        spellings.extend(words.iter().map(|word| shared(word)));
    }

    pub(super) fn finish(self) -> NameIndex {
        let Self { mut records, mut texts, spellings, known } = self;
        drop(known);
        // The first word's place tells the order in which they came.
        let among_equals = |it: &Record| {
            let (is_on_bank, length) = (it.role == Role::BankMark, texts.get(it.name).len());
            (is_on_bank, length, Prominence::of(it.role, it.class), it.first_word)
        };
        records.sort_unstable_by(|a, b| {
            let by_number =
                a.role.is_mark().cmp(&b.role.is_mark()).then(a.number.total_cmp(&b.number));
            by_number.then_with(|| among_equals(a).cmp(&among_equals(b)))
        });
        let mut is_listed = vec![false; texts.ends.len()];
        let is_new = |id: &TextId| !std::mem::replace(&mut is_listed[id.index()], true);
        let mut words: Vec<TextId> = spellings.iter().copied().filter(is_new).collect();
        words.sort_unstable_by_key(|id| texts.get(*id));
        let mut places = vec![0; texts.ends.len()];
        (0..).zip(&words).for_each(|(place, id)| places[id.index()] = place);
        let mut spellings: Vec<u32> = spellings.into_iter().map(|id| places[id.index()]).collect();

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
        let numbers = [&self.texts.ends, &self.spellings, &self.postings, &self.starts];
        let numbers: usize = numbers.iter().map(|list| size_of_val(&list[..])).sum();
        size_of_val(&self.records[..])
            + size_of_val(&self.words[..])
            + self.texts.all.len()
            + numbers
    }

    fn starting_with(&self, term: &str) -> Range<u32> {
        let first = self.words.partition_point(|word| self.texts.get(*word) < term);
        let count =
            self.words[first..].partition_point(|word| self.texts.get(*word).starts_with(term));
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
                        && self.texts.get(self.words[range.start as usize]) == **term
                };
                let partial_terms =
                    terms.len() - terms.iter().zip(&ranges).filter(is_whole).count();
                let name = &words[..record.name_words.into()];
                let matches_elsewhere =
                    ranges.iter().any(|range| !name.iter().any(|word| range.contains(word)));
                // Marks that only start with the number stay in the order of their numbers.
                let differs_in_length =
                    name.len() != terms.len() || (record.role.is_mark() && partial_terms > 0);
                let is_minor = Prominence::of(record.role, record.class) == Prominence::Other;
                Rank {
                    partial_terms,
                    matches_elsewhere,
                    differs_in_length,
                    is_minor,
                    record: number,
                }
            })
        };
        let mut ranked: Vec<_> = rarest.iter().filter_map(rank).take(MOST_RANKED).collect();
        ranked.sort_unstable();
        let mut found: Vec<Listing> = Vec::new();
        for listing in ranked.iter().map(|rank| self.listing(rank.record)) {
            if found.len() == limit {
                break;
            } else if !found.iter().any(|better| better.repeats(&listing)) {
                found.push(listing);
            }
        }
        found
    }

    /// The listings whose codes start with some letters, and are wanted. Both are in lower case.
    pub(super) fn coded(&self, start: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<Listing> {
        let mut found = Vec::new();
        for place in self.starting_with(start).map(|it| it as usize) {
            let word = self.texts.get(self.words[place]);
            if is_wanted(word) {
                let records =
                    &self.postings[self.starts[place] as usize..self.starts[place + 1] as usize];
                let has_code =
                    |it: &Listing| it.code.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(word));
                found.extend(records.iter().map(|it| self.listing(*it)).filter(has_code));
            }
        }
        found
    }

    fn listing(&self, number: u32) -> Listing {
        let record = &self.records[number as usize];
        let text = |id| self.texts.get(id).to_owned();
        Listing {
            name: text(record.name),
            national_name: record.national_name.map(text),
            code: record.code.map(text),
            distance: record.waterway.map(|waterway| (text(waterway), record.number)),
            role: record.role,
            cell: text(record.cell),
            class: record.class,
            rcid: record.rcid,
            at: record.at,
            is_point: record.is_point,
        }
    }
}

/// How well a record matches a query. The better is the lesser.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// How many terms only start a word.
    partial_terms: usize,
    /// A term is not in its name, but in its national name or its code.
    matches_elsewhere: bool,
    /// Its name has not as many words as the query.
    differs_in_length: bool,
    /// A town goes before the many things that are named after it.
    is_minor: bool,
    record: u32,
}
