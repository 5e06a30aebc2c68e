use std::collections::BTreeSet;

use senc_model::ObjectId;

use super::*;
use crate::quilt::Size;
use crate::scene::thinning::importance::Importance;

const EVERYWHERE: Rect = Rect { min: [-100.0; 2], max: [700.0; 2] };

impl Supply for Vec<Site> {
    fn survey(&mut self, rect: Rect, out: &mut Vec<Site>) -> Result<(), Error> {
        out.extend(self.extract_if(.., |it| rect.holds(it.at)));
        Ok(())
    }
}

/// A symbol of 14 pixels in an overview. Among equals, the lower id is the stronger.
fn site(id: u64, importance: Importance, at: Point) -> Site {
    let rect = Rect::at(at).grown(7.0);
    Site {
        at,
        rect,
        size: Size::Reduced,
        sheet: 0,
        features: 0..0,
        importance,
        side: None,
        identity: id,
    }
}

fn danger(centimetres: i32) -> Importance {
    Importance::Danger { is_expected: false, centimetres }
}

fn kept_in(rect: Rect, sites: &[Site]) -> BTreeSet<u64> {
    let mut field = Field::new(sites.to_vec(), 1.0, true);
    field.kept_in(rect).unwrap().into_iter().map(|it| field.sites[it].identity).collect()
}

fn kept(sites: &[Site]) -> Vec<u64> {
    kept_in(EVERYWHERE, sites).into_iter().collect()
}

/// Checks the promise, and gives the sites that stay.
fn nothing_lost(sites: &[Site]) -> Vec<&Site> {
    let ids = kept_in(EVERYWHERE, sites);
    let shown = Vec::from_iter(sites.iter().filter(|it| ids.contains(&it.identity)));
    for site in sites.iter().filter(|it| it.kind() != Kind::Furniture) {
        let stands_for = |other: &&Site| {
            other.kind() == site.kind()
                && other.importance <= site.importance
                && plane::distance(other.at, site.at) <= 24.0
        };
        assert!(shown.iter().any(stands_for), "{} is lost", site.identity);
    }
    shown
}

#[test]
fn a_buoy_gives_way_to_a_more_important_one_but_not_to_a_danger() {
    let sites = [
        site(1, Importance::Lateral, [0.0, 0.0]),
        site(2, Importance::Junction, [9.0, 0.0]),
        site(3, danger(100), [9.0, 4.0]),
        site(4, Importance::Fixture, [12.0, -3.0]),
    ];
    assert_eq!(kept(&sites), [2, 3]);
}

#[test]
fn a_channel_keeps_both_sides_while_they_can_be_told_apart() {
    let buoy =
        |id, colour, x| Site { side: Some(colour), ..site(id, Importance::Lateral, [x, 0.0]) };
    assert_eq!(
        kept(&[buoy(1, 4, 0.0), buoy(2, 3, 8.0), buoy(3, 4, -8.0), buoy(4, 3, -4.0)]),
        [1, 2]
    );
}

#[test]
fn a_site_that_has_gone_is_in_nobodys_way() {
    let row =
        Vec::from_iter((1..=4).map(|id| site(id, Importance::Lateral, [10.0 * id as f64, 0.0])));
    assert_eq!(kept(&row), [1, 3]);
}

#[test]
fn a_slope_of_ever_deeper_rocks_is_thinned_to_its_end() {
    let rock =
        |id: u64| site(id, danger(id as i32), [2.0 * (id % 250) as f64, 2.0 * (id / 250) as f64]);
    let slope = Vec::from_iter((0..5000).map(rock));
    let shown = nothing_lost(&slope).len();
    assert!(shown <= 34 * 3, "{shown} rocks are shown");
}

#[test]
fn in_a_crowd_nothing_is_lost_and_every_tile_agrees_with_the_whole() {
    let kinds =
        [Importance::Junction, Importance::Lateral, danger(1), danger(9), Importance::Other];
    let scattered = |id: u64| {
        let ObjectId([x, y, kind, fraction, ..]) = ObjectId::of(&id.to_le_bytes());
        let at = [x, y].map(|it| 2.0 * f64::from(it) + f64::from(fraction) / 128.0);
        site(id, kinds[usize::from(kind) % kinds.len()], at)
    };
    let crowd = Vec::from_iter((0..6000).map(scattered));
    let shown = nothing_lost(&crowd);
    let is_covered = |site: &&&Site| shown.iter().any(|other| other.displaces(site, 1.0));
    assert!(shown.iter().filter(is_covered).count() * 50 < shown.len());
    for corner in [[0.0, 0.0], [128.0, 256.0], [384.0, 128.0]] {
        let tile = Rect { min: corner, max: corner.map(|it| it + 128.0) };
        let expected = shown.iter().filter(|it| tile.holds(it.at)).map(|it| it.identity);
        assert_eq!(kept_in(tile, &crowd), expected.collect());
    }
}
