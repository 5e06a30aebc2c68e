//! One name for a lock or a bridge, from the names that its aggregations and pieces bear.

use senc_model::names;

/// Words for a lock and for a chamber, also as the ends of compounds.
const LOCK_WORDS: &str = "sluis sluizen schutsluis schleuse schleusen ecluse ecluses lock locks";
const CHAMBER_WORDS: &str =
    "kolk sluiskolk sas kammer schleusenkammer chamber chambre basin bassin";
/// Words that tell the chambers of one lock apart.
const QUALIFIERS: &str = "north south east west northern southern eastern western middle main \
    auxiliary large big small old new left right upper lower noord noorder zuid zuider oost ooster \
    wester midden grote groot kleine klein oude nieuwe nord sud ost mittel grosse alte neue linke \
    rechte est ouest grand grande petit petite gauche droite";
/// Words that say nothing of which lock is meant.
const FILLERS: &str = "the and van der den het des von iii";
/// Words before the number of one of a bridge's spans.
const SPAN_WORDS: [&str; 6] = ["opening", "span", "doorvaart", "offnung", "durchfahrt", "passe"];

/// An aggregation's OBJNAM and NOBJNM, as far as it has them.
pub(super) type Spellings<'a> = Vec<&'a str>;

/// The name of a lock with these aggregations and these names of chambers.
pub(super) fn of_lock(wholes: &[Spellings], chambers: &[&str]) -> Option<String> {
    let shared = shared_by(chambers);
    let is_of_all = |whole: &&Spellings| {
        let stems = stems(whole[0]);
        let tells_apart = |stem: &String| {
            let bearers = chambers.iter().filter(|it| names::key(it).contains(stem)).count();
            0 < bearers && bearers < chambers.len()
        };
        let is_qualified = names::words(whole[0]).iter().any(|it| is_in(QUALIFIERS, bare(it)));
        let has_rivals = wholes.iter().any(|other| other[0] != whole[0]);
        let is_of_one = (shared.is_some() && stems.iter().any(tells_apart))
            || (is_qualified
                && (has_rivals || (chambers.len() > 1 && chambers.contains(&whole[0]))));
        !is_of_one && !contradicts(whole, chambers)
    };
    if let Some(whole) = wholes.iter().find(is_of_all) {
        return Some(whole[0].to_owned());
    }
    let wholes = Vec::from_iter(wholes.iter().map(|it| it[0]));
    if let Some(shared) = shared.or_else(|| shared_by(&wholes)) {
        // Without a word for a lock it would read as the town's name.
        let kind = wholes.iter().find_map(|it| lock_word(it));
        return Some(match kind.filter(|_| lock_word(&shared).is_none()) {
            Some(kind) => format!("{shared} {kind}"),
            None => shared,
        });
    }
    let mut all = if wholes.is_empty() { chambers.to_vec() } else { wholes };
    all.sort_unstable();
    all.dedup();
    (!all.is_empty()).then(|| all.join(" / "))
}

/// Whether the chambers agree on a name of which an aggregation has nothing.
pub(super) fn contradicts(whole: &Spellings, chambers: &[&str]) -> bool {
    let is_echoed = |of: &str, by: &str| stems(of).iter().any(|it| names::key(by).contains(it));
    let agrees = |name: &&str| chambers.iter().any(|it| is_echoed(name, it) || is_echoed(it, name));
    shared_by(chambers).is_some() && !whole.iter().any(agrees)
}

/// "Mill Bridge" for "Mill Bridge opening 2".
pub(super) fn without_span_number(name: &str) -> &str {
    let shortened = name.rsplit_once(' ').and_then(|(rest, number)| {
        let (rest, word) = rest.rsplit_once(' ')?;
        let is_span = number.parse::<u8>().is_ok() && SPAN_WORDS.contains(&&*names::key(word));
        is_span.then(|| rest.trim_end_matches([' ', ',', '-']))
    });
    shortened.filter(|it| !it.is_empty()).unwrap_or(name)
}

/// The words that all these names have, if they say which lock is meant.
fn shared_by(all: &[&str]) -> Option<String> {
    let (first, others) = all.split_first()?;
    let has =
        |name: &str, word| name.split_whitespace().any(|it| names::key(it) == names::key(word));
    let shared = first.split_whitespace().filter(|word| others.iter().all(|it| has(it, word)));
    let shared =
        shared.filter(|word| others.is_empty() || !is_in(CHAMBER_WORDS, &names::key(word)));
    let shared = Vec::from_iter(shared).join(" ");
    (!stems(&shared).is_empty()).then(|| shared.trim_matches([' ', ',', '-']).to_owned())
}

/// What is particular in a name: "robbengat" in "Grote kolk Robbengatsluis".
fn stems(name: &str) -> Vec<String> {
    let is_particular = |stem: &&str| {
        stem.len() > 2
            && !stem.starts_with(|it: char| it.is_ascii_digit())
            && !is_in(QUALIFIERS, stem)
            && !is_in(FILLERS, stem)
    };
    names::words(name).iter().map(|it| bare(it)).filter(is_particular).map(str::to_owned).collect()
}

fn bare(word: &str) -> &str {
    let kinds = LOCK_WORDS.split(' ').chain(CHAMBER_WORDS.split(' '));
    let rests = kinds.filter_map(|kind| word.strip_suffix(kind));
    rests.min_by_key(|rest| rest.len()).unwrap_or(word)
}

fn lock_word(name: &str) -> Option<&'static str> {
    let words = names::words(name);
    LOCK_WORDS.split(' ').find(|kind| words.iter().any(|word| word.ends_with(kind)))
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|it| it == word)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(wholes: &[&str], chambers: &[&str]) -> String {
        of_lock(&Vec::from_iter(wholes.iter().map(|it| vec![*it])), chambers).unwrap()
    }

    #[test]
    fn an_aggregation_names_its_lock() {
        assert_eq!(name(&["Sluis Aa"], &[]), "Sluis Aa");
        assert_eq!(name(&["Sluis Elst"], &["Elst noordersas", "Elst middensas"]), "Sluis Elst");
        assert_eq!(name(&["Elst lock"], &["sluiskolk Elstsluis"]), "Elst lock");
        assert_eq!(name(&["Schleuse Au"], &["Nordkammer", "Kammer 2"]), "Schleuse Au");
        assert_eq!(name(&["Oak Lock"], &["Main chamber"]), "Oak Lock");
    }

    #[test]
    fn a_lock_is_not_named_after_one_of_its_chambers() {
        let chambers = ["Elst noordersas", "Elst duwvaartsas"];
        assert_eq!(name(&["Elst Duwvaartsluis"], &chambers), "Elst sluis");
        assert_eq!(name(&[], &["Oak Lock I", "Oak Lock II"]), "Oak Lock");
        assert_eq!(name(&["Oak lock small chamber", "Oak Sea Lock"], &[]), "Oak Sea Lock");
        assert_eq!(name(&["West lock", "East lock"], &[]), "East lock / West lock");
    }

    #[test]
    fn chambers_that_agree_overrule_their_aggregation() {
        assert_eq!(name(&["Ash Lock"], &["Oak north chamber", "Oak south chamber"]), "Oak lock");
        assert_eq!(name(&["Sluis Genk"], &["Elst noordersas", "Elst middensas"]), "Elst sluis");
        assert_eq!(name(&["Ash Lock"], &["Oak Lock"]), "Oak Lock");
    }

    #[test]
    fn only_the_number_of_a_span_is_dropped() {
        assert_eq!(without_span_number("Mill Bridge, opening 2"), "Mill Bridge");
        assert_eq!(without_span_number("Canal Bridge 2"), "Canal Bridge 2");
    }
}
