//! The built-in library against the IHO's digital one.

use std::collections::BTreeSet;
use std::sync::Arc;

use senc_model::plane::Rect;
use senc_preslib::Library;
use senc_preslib::internal::{Files, LibraryInternals, Palette, Piece, Rules};
use senc_renderer::internal::RendererInternals;
use senc_renderer::{Config, Renderer};
use senc_store::Store;

/// Artwork is measured at this many times its size.
const RATIO: f64 = 4.0;

fn imported() -> Option<(Files, Arc<Library>)> {
    let files = Files::read(&senc_testkit::shared("reference/PresLib_e4.0.0.dai")?).unwrap();
    let library = Library::with_rules(Rules::overridden(&files).unwrap());
    Some((files, Arc::new(library)))
}

/// The box of a piece's ink around its pivot, in pixels, and its colours.
fn measure(renderer: &Renderer, piece: Piece) -> (Rect, BTreeSet<&str>) {
    let library = renderer.library().rules();
    let artwork = library.artwork(piece);
    let (picture, pivot) = renderer.artwork(artwork, Palette::Day, RATIO).unwrap();
    let (rgba, width) = (picture.to_rgba(), picture.size()[0] as usize);
    let inked = rgba.chunks(4).enumerate().filter(|(_, pixel)| pixel[3] > 32);
    let place = |at: usize| {
        [((at % width) as f64 - pivot[0]) / RATIO, ((at / width) as f64 - pivot[1]) / RATIO]
    };
    (
        Rect::around(inked.map(|it| place(it.0))),
        artwork.colours().map(|it| library.token(it)).collect(),
    )
}

#[test]
fn our_artwork_is_within_a_pixel_of_theirs_and_has_its_colours() {
    let Some((files, theirs)) = imported() else { return };
    let ours = Renderer::new(Store::in_memory(), Config::default()).unwrap();
    let theirs = ours.with_library(theirs);
    let (own, other) = (ours.library().rules(), theirs.library().rules());
    let mut faults = Vec::new();
    assert_eq!(own.all_pieces().count(), other.all_pieces().count());
    let pairs = own.all_pieces().zip(other.all_pieces());
    let pairs = Vec::from_iter(
        pairs.filter(|it| own.source(own.artwork(it.0)) != other.source(other.artwork(it.1))),
    );
    assert_eq!(pairs.len(), files.iter().filter(|it| it.0.ends_with(".svg")).count());
    for (piece, original) in pairs {
        let ((ink, colours), (wanted, wanted_colours)) =
            (measure(&ours, piece), measure(&theirs, original));
        let is_near = |axis: usize| {
            let figures = |it: Rect| [it.min[axis], it.max[axis], it.size()[axis]];
            figures(ink).into_iter().zip(figures(wanted)).all(|(a, b)| (a - b).abs() <= 1.0)
        };
        // Along a line style only the repeat counts. The tenths of contour labels would overlap their units.
        let is_free_along =
            matches!(piece, Piece::Line(_)) || own.artwork(piece).name.starts_with("SAFCON5");
        if colours != wanted_colours || !is_near(1) || !is_near(0) && !is_free_along {
            faults.push(format!(
                "{}: {ink:?} {colours:?}, not {wanted:?} {wanted_colours:?}",
                own.describe_piece(piece)
            ));
        }
        let steps = |library: &Rules, piece| match piece {
            Piece::Line(id) => [library.lines()[id].repeat, 0.0],
            Piece::Pattern(id) => library.patterns()[id].cell,
            Piece::Symbol(_) => [0.0; 2],
        };
        let (steps, wanted) = (steps(own, piece), steps(other, original));
        if steps.iter().zip(wanted).any(|(a, b)| (a - b).abs() > 32.0) {
            faults.push(format!(
                "{} repeats at {steps:?}, not {wanted:?}",
                own.describe_piece(piece)
            ));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn their_colours_come_out_as_the_published_srgb() {
    let Some((files, theirs)) = imported() else { return };
    let ours = Library::built_in();
    assert_eq!(files.get("colours.txt").unwrap().lines().count(), 1 + 67);
    for (colour, palette) in
        ours.rules().colours().flat_map(|it| Palette::ALL.iter().map(move |table| (it, *table)))
    {
        assert_eq!(
            ours.rules().rgb(colour, palette),
            theirs.rules().rgb(colour, palette),
            "{}",
            ours.rules().token(colour)
        );
    }
}

#[test]
fn their_rows_are_ours_but_for_edition_4_0_4_and_a_misprint() {
    let Some((files, theirs)) = imported() else { return };
    let rows = |library: &Library| {
        BTreeSet::from_iter(
            library.rules().rows().map(|it| (it.table, it.heading(), it.to_string())),
        )
    };
    let (ours, other) = (rows(&Library::built_in()), rows(&theirs));
    assert_eq!(
        Vec::from_iter(other.difference(&ours).map(|it| &*it.1)).join(", "),
        "LNDMRK CATLMK=19, BRIDGE, BRIDGE, FLODOC, HULKES, PONTON, ACHARE CATACH=8, BRIDGE, FLODOC, HULKES, PONTON"
    );
    assert!(theirs.rules().warnings(&files).iter().all(|it| !it.message.contains("never match")));
    assert!(theirs.rules().rows().any(|it| it.is_for_s101() && it.class_name == "NEWOBJ"));
}
