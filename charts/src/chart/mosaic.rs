//! Whether a cell's water and land tile it, as the standard asks and most cells do.

use senc_model::{Cell, Class, EdgeUse, Feature, Geometry, class};

/// Each edge of the skin lies between just two of its areas, but for those of one coverage polygon.
/// Areas can then overlap only where edges cross, and even there an odd number of them do.
pub(super) fn is_mosaic(cell: &Cell) -> bool {
    let areas = |wanted: fn(Class) -> bool| {
        let is_wanted =
            move |it: &&Feature| wanted(it.class) && matches!(it.geometry, Geometry::Area(_));
        cell.features.iter().filter(is_wanted).map(|it| &it.geometry)
    };
    // By edge: whether an area lies on its right, and on its left.
    let mut sides = vec![[false; 2]; cell.edges.len()];
    for step in areas(Class::is_skin).flat_map(Geometry::edge_uses) {
        if std::mem::replace(&mut sides[step.edge.index()][usize::from(step.reversed)], true) {
            return false;
        }
    }
    let outer = sides.iter().filter(|[right, left]| right != left).count();
    let is_outer = |step: &EdgeUse| {
        sides[step.edge.index()] == [!step.reversed, step.reversed]
            && cell.edges[step.edge].is_border()
    };
    let is_one_polygon = |it: &&Geometry| match it {
        Geometry::Area(rings) => rings.iter().filter(|ring| !ring.hole).count() == 1,
        _ => false,
    };
    areas(|it| it == class::META_COVERAGE)
        .filter(is_one_polygon)
        .any(|it| it.edge_uses().count() == outer && it.edge_uses().all(is_outer))
}
