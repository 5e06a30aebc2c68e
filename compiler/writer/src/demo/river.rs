//! The Inland ENC: banks and depths, the axis with its kilometres, the lock and the gauges.

use super::contours::Soundings;
use super::course::{BREADTH, Course, LENGTH, Spot, block, degrees, steps, strip};
use super::terrain::{self, HIGH_WATER, LOCK_GATES, LOCK_SIDES, MILL_CUT, WEIR, WORKS};
use super::{LOCK_NOTE, bridges, crowds, described, marks, towns};
use crate::{Chart, Feature};

/// The river's works and bends lie within this offset of its axis.
const CORRIDOR: f64 = 260.0;
/// The depth areas are cut across at these distances, so that each has about one water level.
const REACHES: [f64; 10] =
    [0.0, 1000.0, 2000.0, 3300.0, 4200.0, WEIR, 6000.0, 7000.0, 8000.0, LENGTH];
/// A quay wall is sampled this far on either side, which keeps it straight and its corners sharp.
const WALL: f64 = 0.25;
/// Name, distance, and the readings at the reference levels of depths and of clearances.
const GAUGES: [(&str, f64, f64, f64); 4] = [
    ("Wendmouth", 200.0, 0.5, 2.0),
    ("Alder Lock Lower", 4900.0, 0.8, 2.3),
    ("Alder Lock Upper", 5200.0, 3.1, 3.9),
    ("Highfield", 8800.0, 1.2, 2.1),
];

pub(super) fn cell(course: &Course) -> Chart {
    let mut chart = Chart::new("XX7WEND1").inland("2.5").scale(10_000);
    ground(&mut chart, course);
    axis(&mut chart, course);
    lock(&mut chart, course);
    for (name, upstream, low, high) in GAUGES {
        let attributes = format!(
            "OBJNAM={name}; catgag=3; hunits=3; wtwdis={}; unlocd={}; sdrval={low}; vcrval={high}; SCAMIN=12000",
            upstream / 1000.0,
            location_code("G0001", upstream),
        );
        let bank = if (upstream - WEIR).abs() < 500.0 { 27.0 } else { terrain::banks(upstream)[1] };
        chart.add(course.point("wtwgag", [upstream, bank], &attributes));
    }
    bridges::add(&mut chart, course);
    towns::add(&mut chart, course);
    marks::add(&mut chart, course);
    crowds::along_the_river(&mut chart, course);
    chart
}

/// An ISRS code: country, place, fairway section, object and hectometre.
pub(super) fn location_code(object: &str, upstream: f64) -> String {
    format!("XXWEN00001{object}{:05}", (upstream / 100.0).round())
}

fn ground(chart: &mut Chart, course: &Course) {
    let rows = grid_lines([-CORRIDOR, CORRIDOR], 4.0, WORKS.iter().flat_map(|work| work.1));
    let mut edges: [Vec<Spot>; 2] = Default::default();
    for reach in REACHES.windows(2) {
        let columns = grid_lines([reach[0], reach[1]], 12.0, WORKS.iter().flat_map(|work| work.0));
        let levels = [HIGH_WATER, 0.0, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0];
        let soundings = Soundings::new(&columns, &rows, |x, y| ([x, y], terrain::depth([x, y])));
        chart.extend(soundings.features(course, &levels[usize::from(reach[0] >= WEIR)..]));
        for (edge, across) in edges.iter_mut().zip([-CORRIDOR, CORRIDOR]) {
            edge.extend(columns.iter().map(|upstream| [*upstream, across]));
        }
    }
    let east = course.ground([LENGTH, 0.0])[0];
    for (edge, north) in edges.iter().zip([-BREADTH, BREADTH]) {
        let far = [[east, north], [0.0, north]].map(degrees);
        chart.add(Feature::area("LNDARE", edge.iter().map(|spot| course.at(*spot)).chain(far)));
    }
    let limit = block([0.0, east], [-BREADTH, BREADTH]).map(degrees);
    chart.add(Feature::area("M_COVR", limit).with("CATCOV=1").masked());
    chart.add(Feature::area("m_nsys", limit).with("marsys=11").masked());
}

/// Even lines over a range, and a close pair at each wall within it.
fn grid_lines([from, to]: [f64; 2], step: f64, walls: impl Iterator<Item = f64>) -> Vec<f64> {
    let walls: Vec<f64> = walls.filter(|wall| (from..to).contains(wall)).collect();
    let clear = |line: &f64| walls.iter().all(|wall| (wall - line).abs() > 3.0 * WALL);
    let pairs = walls.iter().flat_map(|wall| [wall - WALL, wall + WALL]);
    let mut lines: Vec<f64> = steps(from, to, step).filter(clear).chain(pairs).collect();
    lines.sort_by(f64::total_cmp);
    lines.dedup();
    lines
}

fn axis(chart: &mut Chart, course: &Course) {
    let path: Vec<Spot> = steps(0.0, LENGTH, 20.0).map(|upstream| [upstream, 0.0]).collect();
    chart.add(course.line("wtwaxs", &path, "OBJNAM=Wend; catccl=6"));
    let cut = steps(MILL_CUT[0], MILL_CUT[1], 20.0).map(|it| [it, terrain::mill_cut_offset(it)]);
    chart.add(course.line("wtwaxs", &Vec::from_iter(cut), "OBJNAM=Mill Cut; catccl=4"));
    for upstream in steps(0.0, LENGTH, 100.0) {
        let whole = upstream % 1000.0 == 0.0;
        let distance = format!("hunits=3; wtwdis={}", upstream / 1000.0);
        let (code, scale) = (location_code("00000", upstream), if whole { 90_000 } else { 8000 });
        let attributes = format!("CATDIS=1; {distance}; unlocd={code}; SCAMIN={scale}");
        chart.add(course.point("dismar", [upstream, 0.0], &attributes));
        if whole && upstream > 0.0 && upstream < LENGTH {
            let bank = [upstream, terrain::banks(upstream)[0] - 45.0];
            chart.add(course.point("dismar", bank, &format!("CATDIS=3; {distance}; SCAMIN=45000")));
        }
    }
    for reach in [[1300.0, 1900.0], [7300.0, 8100.0]] {
        let water = strip(reach, terrain::banks);
        chart.add(course.area("SEAARE", &water, "OBJNAM=River Wend; SCAMIN=90000"));
    }
}

fn lock(chart: &mut Chart, course: &Course) {
    let basin = course.area(
        "lokbsn",
        &block(LOCK_GATES, LOCK_SIDES),
        "OBJNAM=Alder Lock; HORLEN=130; HORWID=12; horcll=120; horclw=11.5; hunits=3; wtwdis=5.06",
    );
    let papers = format!("unlocd={}; TXTDSC={LOCK_NOTE}", location_code("L0001", WEIR));
    chart.add(described(basin, &papers));
    for gate in LOCK_GATES {
        let leaves = LOCK_SIDES.map(|side| [gate, side]);
        chart.add(course.line("gatcon", &leaves, "CATGAT=4; HORCLR=12; SCAMIN=12000"));
    }
    for (upstream, orientation) in [(4970.0, 238), (5150.0, 58)] {
        let attributes = format!("catsit=6; ORIENT={orientation}; SCAMIN=6000");
        chart.add(course.point("sistat", [upstream, 14.0], &attributes));
    }
    let [left, right] = terrain::banks(WEIR);
    let weir = block([WEIR - 5.0, WEIR + 5.0], [left - 25.0, right + 25.0]);
    chart.add(course.area("DAMCON", &weir, "CATDAM=1; OBJNAM=Alder Weir"));
    let house = block([5045.0, 5075.0], [16.0, 32.0]);
    chart.add(course.area("BUISGL", &house, "CONVIS=1; SCAMIN=22000"));
    let grounds = block([4980.0, 5140.0], [60.0, 160.0]);
    chart.add(course.area("LNDRGN", &grounds, "OBJNAM=Lock Meadow; SCAMIN=90000"));
}
