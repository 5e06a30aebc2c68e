use std::collections::BTreeSet;
use std::num::NonZeroU32;

use senc_model::ObjectId;

use super::*;

const EVERYWHERE: Rect = Rect { min: [-1e6; 2], max: [1e6; 2] };

/// Hands out each candidate when it is first asked for.
impl Supply for Vec<Candidate> {
    fn gather(
        &mut self,
        rect: Rect,
        apart: Option<Apart>,
        out: &mut Vec<Candidate>,
    ) -> Result<(), Error> {
        let zone = apart.map_or(Rect::EMPTY, |it| Rect::at(it.anchor).grown(it.pixels));
        out.extend(self.extract_if(.., |it| it.rect.touches(&rect) || zone.holds(it.anchor)));
        Ok(())
    }
}

/// A box of 20 by 10 pixels for feature `id`. Within a role, the lower id is the stronger.
fn boxed(id: u32, role: Role, anchor: Point) -> Candidate {
    let mut candidate = Candidate::reserved(Rect::at(anchor).grown_by([10.0, 5.0])).in_role(role);
    (candidate.rank.identity, candidate.piece.source.rcid) = (id.into(), NonZeroU32::new(id));
    candidate
}

/// The id and the choice of each candidate that is shown in `sight`.
fn shown_in(sight: Rect, candidates: impl IntoIterator<Item = Candidate>) -> BTreeSet<(u64, u8)> {
    let mut contest = Contest::new(Vec::from_iter(candidates), sight).unwrap();
    let mut shown = BTreeSet::new();
    for index in 0..contest.candidates.len() {
        if contest.is_shown(index, MOST_ROUNDS).unwrap() {
            let rank = contest.candidates[index].rank;
            shown.insert((rank.identity, rank.choice));
        }
    }
    shown
}

fn shown(candidates: impl IntoIterator<Item = Candidate>) -> Vec<u64> {
    shown_in(EVERYWHERE, candidates).into_iter().map(|(id, _)| id).collect()
}

#[test]
fn marks_stay_on_top_of_each_other_and_take_the_room_of_text() {
    let heap = [(1, Role::Text), (2, Role::Mark), (3, Role::Mark)];
    assert_eq!(shown(heap.map(|(id, role)| boxed(id, role, [0.0; 2]))), [2, 3]);
}

#[test]
fn a_label_may_overlap_its_own_features_symbol() {
    let mut label = boxed(1, Role::Text, [5.0, 0.0]);
    label.rank.identity = 2;
    assert_eq!(shown([boxed(1, Role::Mark, [0.0; 2]), label]), [1, 2]);
}

#[test]
fn the_shoalest_sounding_gives_way_only_to_a_shoaler_one() {
    let mut deeper = boxed(2, Role::Shoal, [3.0, 0.0]);
    deeper.rank.demerit = 1;
    let others = [(1, Role::Mark), (3, Role::Shoal), (4, Role::Sounding)];
    let others = others.map(|(id, role)| boxed(id, role, [0.0; 2]));
    assert_eq!(shown(others.into_iter().chain([deeper])), [1, 3]);
}

#[test]
fn a_label_that_has_lost_is_in_nobodys_way() {
    let chain = (1..=4).map(|id| boxed(id, Role::Text, [15.0 * f64::from(id), 0.0]));
    assert_eq!(shown(chain), [1, 3]);
}

#[test]
fn a_label_takes_its_first_free_place_and_no_other() {
    let places = (0..3).map(|choice| {
        let mut place = boxed(2, Role::Text, [0.0, 20.0 * f64::from(choice)]);
        place.rank.choice = choice;
        place
    });
    let candidates = [boxed(1, Role::Mark, [0.0; 2])].into_iter().chain(places);
    assert_eq!(shown_in(EVERYWHERE, candidates), BTreeSet::from([(1, 0), (2, 1)]));
}

#[test]
fn a_stand_in_shows_only_where_the_boards_have_no_room() {
    let post = |id, x| {
        let mut boards = boxed(id, Role::Boards, [x, -20.0]);
        boards.rank.choice = 1;
        [Candidate { stands_in: true, ..boxed(id, Role::Mark, [x, 0.0]) }, boards]
    };
    let posts = [post(1, 0.0), post(2, 15.0)].into_iter().flatten();
    assert_eq!(shown_in(EVERYWHERE, posts), BTreeSet::from([(1, 1), (2, 0)]));
}

#[test]
fn a_turned_label_leaves_the_corners_of_its_box_free() {
    let turned = || Candidate {
        rect: Rect::at([0.0; 2]).grown(50.0),
        spine: Some(Box::new(([[-45.0; 2], [45.0; 2]], 5.0))),
        ..boxed(2, Role::Text, [0.0; 2])
    };
    assert_eq!(shown([boxed(1, Role::Mark, [35.0, -35.0]), turned()]), [1, 2]);
    assert_eq!(shown([boxed(1, Role::Mark, [35.0, 35.0]), turned()]), [1]);
}

#[test]
fn equal_names_keep_their_distance() {
    let name =
        |id, key, x| Candidate { spacing: Some((key, 200.0)), ..boxed(id, Role::Text, [x, 0.0]) };
    let names = [name(1, 7, 0.0), name(2, 7, 199.0), name(3, 8, 100.0), name(4, 7, -201.0)];
    assert_eq!(shown(names), [1, 3, 4]);
}

#[test]
fn in_a_crowd_no_labels_overlap_and_every_tile_agrees_with_the_whole() {
    let place = |id: u32| {
        let ObjectId([x, y, ..]) = ObjectId::of(&id.to_le_bytes());
        [x, y].map(|random| 2.0 * f64::from(random))
    };
    let crowd = || (1..=2000).map(|id| boxed(id, Role::Text, place(id)));
    let rect = |id: u64| boxed(1, Role::Text, place(id as u32)).rect;
    let whole = shown(crowd());
    assert!(whole.len() > 300, "only {} are shown", whole.len());
    for (count, id) in whole.iter().enumerate() {
        assert!(whole[..count].iter().all(|other| !rect(*other).touches(&rect(*id))));
    }
    for corner in [[0.0, 0.0], [128.0, 256.0], [384.0, 128.0]] {
        let tile = Rect { min: corner, max: corner.map(|it| it + 128.0) };
        let expected = whole.iter().filter(|id| rect(**id).touches(&tile)).map(|id| (*id, 0));
        assert_eq!(shown_in(tile, crowd()), expected.collect());
    }
}
