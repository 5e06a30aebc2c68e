//! The routes and tracks of GPX 1.0 and 1.1.

use super::xml::Element;
use super::{BadFile, Fault, Listed, position};
use crate::route::Step;

/// Its routes, then its tracks. A track's segments are joined, and one without points is left out.
pub(super) fn routes(gpx: &Element) -> Result<Vec<Listed>, BadFile> {
    let routes = gpx.children("rte").map(|route| (route, Vec::from_iter(route.children("rtept"))));
    let tracks = gpx.children("trk").map(|track| {
        (track, track.children("trkseg").flat_map(|it| it.children("trkpt")).collect())
    });
    let filled = routes.chain(tracks).filter(|(_, points)| !points.is_empty());
    let mut all: Vec<_> =
        filled.map(|(line, points)| listed(line, &points)).collect::<Result<_, _>>()?;
    match &mut all[..] {
        [] => Err(Fault::NoRouteInGpx { loose_waypoints: gpx.children("wpt").count() })?,
        [only] if only.name.is_none() => {
            // Version 1.0 has the file's name in the root.
            let metadata = gpx.children("metadata").next().unwrap_or(gpx);
            only.name = metadata.text_of("name").map(str::to_owned);
        }
        _ => {}
    }
    Ok(all)
}

fn listed(line: &Element, points: &[&Element]) -> Result<Listed, BadFile> {
    let step = |point: &&Element| {
        let place = point.place_in(point.text_of("name"));
        match position(point) {
            Ok(position) => Ok((place, Step { position, ..Step::default() })),
            Err(fault) => Err(fault.at(place)),
        }
    };
    let steps = points.iter().map(step).collect::<Result<_, _>>()?;
    Ok(Listed { name: line.text_of("name").map(str::to_owned), entry: None, steps })
}
