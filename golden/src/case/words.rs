//! The words of one line of a case.

use std::collections::VecDeque;
use std::str::FromStr;

use super::fault::Fault;

/// A place in pixels, right and down.
pub(super) type Pixel = [f64; 2];

pub(super) struct Words(VecDeque<String>);

impl Words {
    /// Splits at spaces outside double quotes. Within them, `""` is a quote.
    pub(super) fn split(line: &str) -> Result<Self, Fault> {
        let (mut words, mut quoted) = (vec![String::new()], false);
        let mut letters = line.chars().peekable();
        while let Some(letter) = letters.next() {
            match letter {
                '"' if !quoted || letters.next_if_eq(&'"').is_none() => quoted = !quoted,
                _ if letter.is_whitespace() && !quoted => words.push(String::new()),
                _ => words.last_mut().into_iter().for_each(|word| word.push(letter)),
            }
        }
        match quoted {
            true => Err("a quote is never closed".into()),
            false => Ok(Self(words.into_iter().filter(|word| !word.is_empty()).collect())),
        }
    }

    pub(super) fn next(&mut self) -> Option<String> {
        self.0.pop_front()
    }

    pub(super) fn next_if(&mut self, wanted: impl Fn(&str) -> bool) -> Option<String> {
        self.0.pop_front_if(|word| wanted(word))
    }

    /// The places that come next, each of `N` numbers parted by commas.
    pub(super) fn places<const N: usize>(&mut self) -> Result<Vec<[f64; N]>, Fault> {
        let is_place = |word: &str| {
            word.starts_with(|first: char| first == '-' || first.is_ascii_digit())
                && !word.contains('=')
        };
        std::iter::from_fn(|| self.next_if(is_place)).map(|word| numbers(&word, ',')).collect()
    }

    /// All that is left, as `name=value`.
    pub(super) fn pairs(self) -> Result<Vec<(String, String)>, Fault> {
        let pair = |word: String| match word.split_once('=') {
            Some((name, value)) => Ok((name.to_owned(), value.to_owned())),
            None => Err(Fault::unexpected("expected name=value", &word)),
        };
        self.0.into_iter().map(pair).collect()
    }
}

pub(super) fn numbers<const N: usize>(text: &str, separator: char) -> Result<[f64; N], Fault> {
    let number = |item: &str| item.parse().ok().filter(|number: &f64| number.abs() < 1e7);
    let numbers: Option<Vec<f64>> = text.split(separator).map(number).collect();
    (numbers.and_then(|numbers| numbers.try_into().ok())).ok_or_else(|| {
        Fault::unexpected(format!("expected {N} number(s) parted by {separator:?}"), text)
    })
}

pub(super) fn whole<T: FromStr>(name: &str, text: &str) -> Result<T, Fault> {
    text.parse()
        .map_err(|_| Fault::unexpected(format!("{name} takes a whole number in its range"), text))
}
