//! Writes the store that `cli/tests/stores` keeps for each format: `sample_store FOLDER`.

use std::error::Error;
use std::path::PathBuf;

use senc_compiler::{Options, Source, compile};
use senc_store::Store;
use senc_writer::{Chart, Feature, File, demo, rectangle};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: sample_store FOLDER")?);
    let store = Store::create(folder.join("store"))?;
    let publish = |files: Vec<File>| {
        let sources: Vec<Source> = files.into_iter().map(Source::from).collect();
        compile(&sources, &store, &Options::default(), &|_| {})
    };

    let mut harbour = Chart::new("XX5HAVEN").scale(20_000).issued("2026-01-05");
    let limits = rectangle(4.0, 51.0, 4.1, 51.1);
    harbour.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    let water = harbour.add(Feature::area("DEPARE", limits).with_all(["DRVAL1=40", "DRVAL2=50"]));
    let wreck = harbour.add(Feature::point("WRECKS", [4.02, 51.02]).with("VALSOU="));
    let buoy = Feature::point("BOYLAT", [4.06, 51.03]);
    let buoy = harbour.add(buoy.with_all(["CATLAM=1", "COLOUR=3", "NOBJNM=Буй"]));
    harbour.add(Feature::soundings([[4.03, 51.07, 41.5], [4.08, 51.06, 44.0]]));
    let mut cancelled = Chart::new("XX5GONE1").issued("2026-01-05");
    cancelled.add(Feature::area("LNDARE", rectangle(5.0, 51.0, 5.1, 51.1)));

    let (mut modern, limits) =
        (Chart::new("101XX00HAVEN").s101("2.0"), rectangle(6.0, 51.0, 6.1, 51.1));
    modern.add(Feature::area("DataCoverage", limits).with("optimumDisplayScale=22000"));
    modern.add(Feature::area("DepthArea", limits).with("depthRangeMinimumValue=12"));
    let light = modern.add(Feature::point("LightAllAround", [6.05, 51.05]).with("colour=3"));
    let mark = Feature::point("LateralBuoy", [6.05, 51.05]).slave(light);
    let mark = modern.add(mark.with_all([
        "colour=3",
        "topmark.topmarkDaymarkShape=5",
        "featureName.name=부표",
    ]));
    modern.add(Feature::point("SeaMonster", [6.02, 51.02]).with("appetite=large"));

    // The demo has every kind of product, and an attached file.
    publish(demo::exchange_set()?)?;
    publish(vec![harbour.base()?, cancelled.base()?, modern.base()?])?;
    harbour.change(water, |it| it.with_all(["DRVAL1=1", "DRVAL2=2"]));
    harbour.remove(wreck);
    modern.change(mark, |it| it.with("featureName.name=Haven 1"));
    publish(vec![harbour.update()?, modern.update()?])?;
    harbour.add(Feature::point("UWTROC", [4.07, 51.08]).with("VALSOU=0.4"));
    modern.add(Feature::point("Wreck", [6.07, 51.08]).with("valueOfSounding=3"));
    publish(vec![harbour.update()?, modern.update()?, cancelled.cancellation()])?;

    // This one is left for a later release to apply.
    harbour.change(buoy, |it| it.with("OBJNAM=Haven 2"));
    let next = harbour.update()?;
    Ok(std::fs::write(folder.join(next.name), next.content)?)
}
