//! Any bytes as Notices to Skippers, or as a gauge feed.
#![no_main]

use senc_fuzz::seed;
use senc_navigation::levels::{Dialect, GaugeTable, Provenance};
use senc_navigation::notices::Messages;

const SEEDS: [&str; 4] = [
    include_str!("../../cli/tests/notices/4.0.xml"),
    include_str!("../../cli/tests/notices/5.0.xml"),
    include_str!("../../cli/tests/notices/6.0.xml"),
    "gauge;level_cm;time\nMill;1,5;25/12/2026 9:30 PM\n",
];

libfuzzer_sys::fuzz_target!(init: seed("notices", SEEDS.map(Vec::from)), |file: &[u8]| {
    let provenance = Provenance { saved: Default::default(), path: &[], query: &[] };
    let _ = GaugeTable::read(file, provenance, &Dialect::default());
    for notice in Messages::read(file).unwrap_or_default().notices {
        for limitation in notice.parts.iter().flat_map(|it| it.limitations.iter()) {
            let spell = limitation.spell(notice.issued);
            assert!(spell.is_none_or(|[start, end]| start < end && notice.issued < end));
        }
    }
});
