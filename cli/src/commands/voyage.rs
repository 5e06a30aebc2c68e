//! `senc voyage`: a track between two places, as a table or a file.

use std::path::{Path, PathBuf};

use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;
use senc_renderer::{Finding, Invalid, Least, Parameters, Renderer, Voyage, VoyageRequest};

use crate::drawing_options::DrawingOptions;
use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StoreOptions,
    /// The start: LON,LAT, WATERWAY@KM, an ISRS code, or a name that search finds once
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    from: String,
    /// The end
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    to: String,
    /// A place to pass; may be repeated
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    via: Vec<String>,
    /// A place to keep 200 m from, or a lock chamber to keep out of; may be repeated
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    avoid: Vec<String>,
    /// In km/h, or in knots as in 6.5kn [default: 12]
    #[arg(long, allow_negative_numbers = true)]
    speed: Option<String>,
    /// Such as 2027-03-01T06:00+01:00, or without the offset in --time-zone [default: now]
    #[arg(long, value_name = "TIME")]
    depart: Option<String>,
    /// What each lock adds [default: 30]
    #[arg(long, value_name = "MINUTES", allow_negative_numbers = true)]
    lock_time: Option<String>,
    /// Such as Europe/Brussels: for the table, and for operating hours in place of their country's
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<String>,
    /// Also write it to a file: .geojson, .gpx or .rtz
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The memory for cells and the search
    #[arg(long, env = "SENC_MEMORY", value_name = "MIB", default_value_t = 1024)]
    memory: u32,
    #[command(flatten)]
    drawing: DrawingOptions,
}

impl Arguments {
    /// The flags under the names that `/voyage` gives them.
    fn parameters(&self) -> Parameters {
        let times = [
            ("speed", &self.speed),
            ("depart", &self.depart),
            ("lock_time", &self.lock_time),
            ("time_zone", &self.time_zone),
        ];
        let times = times.into_iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
        let via = self.via.iter().map(|place| ("via", place));
        let avoid = self.avoid.iter().map(|place| ("avoid", place));
        [("from", &self.from), ("to", &self.to)]
            .into_iter()
            .chain(via)
            .chain(avoid)
            .chain(times)
            .collect()
    }
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let file =
        arguments.out.as_deref().map(|out| writer(out).map(|write| (out, write))).transpose()?;
    let request = VoyageRequest::from_parameters(&arguments.parameters())?;
    let settings = arguments.drawing.settings()?;
    let (store, snapshot) = arguments.store.open()?;
    let mut config = arguments.drawing.renderer_config()?;
    config.memory = u64::from(arguments.memory) << 20;
    let atlas = Renderer::new(store, config)?.atlas(snapshot);
    let voyage = atlas.voyage(&request, &settings)?;
    if let Some((out, write)) = file {
        std::fs::write(out, write(&voyage))
            .map_err(|cause| format!("{}: {cause}", out.display()))?;
    }
    match output.json {
        true => output.line(voyage.to_geojson()),
        false => print(&voyage, &clock(arguments, &request), output),
    }
}

/// The table's times are those of the user: in the zone that was named, or at the departure's offset.
fn clock(arguments: &Arguments, request: &VoyageRequest) -> TimeZone {
    let offset = || Pieces::parse(arguments.depart.as_deref()?).ok()?.to_numeric_offset();
    request
        .pace
        .time_zone
        .clone()
        .or_else(|| offset().map(TimeZone::fixed))
        .unwrap_or(TimeZone::UTC)
}

fn writer(file: &Path) -> Result<fn(&Voyage) -> String, Invalid> {
    match file.extension().and_then(|it| it.to_str()).map(str::to_ascii_lowercase).as_deref() {
        Some("geojson") => Ok(|voyage| voyage.to_geojson().to_string()),
        Some("gpx") => Ok(Voyage::to_gpx),
        Some("rtz") => Ok(Voyage::to_rtz),
        _ => Err(Invalid::new("--out", file.display(), "a .geojson, .gpx or .rtz file")),
    }
}

fn print(voyage: &Voyage, zone: &TimeZone, output: &mut Output) -> Outcome {
    let report = &voyage.report;
    let rows = Vec::from_iter(voyage.events().into_iter().map(|event| row(event, zone)));
    if !rows.is_empty() {
        output.table(["AFTER", "ETA", "WHERE", "VERDICT", "MARGIN", "WHAT"], rows)?;
        output.line("")?;
    }
    output.line(voyage.summary())?;
    if let Some(arrival) = report.arrival {
        output.line(format!(
            "Arrival: {}",
            arrival.to_zoned_datetime(zone.clone()).strftime("%F %H:%M %:z")
        ))?;
    }
    for (what, least) in [("depth", &report.least_depth), ("clearance", &report.least_clearance)] {
        if let Some(Least { metres, name, waterway, km, position, .. }) = least {
            let name = name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
            output.line(format!(
                "Least {what}: {metres} m at {}{name}",
                place(waterway, *km, *position)
            ))?;
        }
    }
    voyage.notes().iter().try_for_each(|note| output.line(note))
}

fn row(event: &Finding, zone: &TimeZone) -> [String; 6] {
    let eta = event
        .eta
        .map(|eta| eta.to_zoned_datetime(zone.clone()).strftime("%m-%d %H:%M %Z").to_string());
    [
        format!("{:.1} km", event.distance / 1000.0),
        eta.unwrap_or_default(),
        place(&event.waterway, event.km, event.position),
        event.verdict.name().into(),
        event.margin.map(|metres| format!("{metres:.2} m")).unwrap_or_default(),
        event
            .name
            .as_ref()
            .map_or_else(|| event.message.clone(), |name| format!("{name}: {}", event.message)),
    ]
}

/// As `--from` would take it.
fn place(waterway: &Option<String>, km: Option<f64>, [lon, lat]: [f64; 2]) -> String {
    match waterway.as_ref().zip(km) {
        Some((waterway, km)) => format!("{waterway}@{km:.1}"),
        None => format!("{lon:.5},{lat:.5}"),
    }
}
