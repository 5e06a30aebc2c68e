//! Cells with far more in them than any real one has.

use std::path::Path;

use senc_writer::{Chart, Feature, rectangle};

use crate::Outcome;

/// Writes a cell of water with that many `buoys` or `soundings` around 8.05, 50.05.
pub(crate) fn write(kind: &str, count: u32, out: &Path) -> Outcome {
    let mut chart = Chart::new("XX5CROWD");
    chart.add(Feature::area("DEPARE", rectangle(8.0, 50.0, 8.1, 50.1)).with("DRVAL1=2"));
    // Spread evenly and without a pattern, by the plastic number's sequence.
    let place = |index: u32, degrees: f64| {
        let [x, y] =
            [0.754_877_666, 0.569_840_291].map(|step| (f64::from(index) * step).fract() - 0.5);
        [8.05 + x * degrees, 50.05 + y * degrees]
    };
    match kind {
        "buoys" => chart.extend((0..count).map(|index| {
            let buoy = Feature::point("BOYLAT", place(index, 0.000_27));
            buoy.with_all(["CATLAM=1", "COLOUR=3"]).with(format!("OBJNAM=No {index}"))
        })),
        "soundings" => chart.extend((0..count).step_by(5000).map(|first| {
            Feature::soundings((first..count.min(first + 5000)).map(|index| {
                let [lon, lat] = place(index, 0.099);
                [lon, lat, 2.0 + f64::from(index % 197) / 10.0]
            }))
        })),
        _ => return Err("the kind is buoys or soundings".into()),
    }
    let file = chart.base()?;
    std::fs::create_dir_all(out)?;
    Ok(std::fs::write(out.join(file.name), file.content)?)
}
