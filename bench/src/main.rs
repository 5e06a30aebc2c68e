//! The parts of the benchmarks that must run in process. `bench/run` calls them.

mod continent;
mod crowds;
mod threads;

use std::path::Path;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["continent", charts, cells, out] => continent::write(Path::new(charts), cells.parse()?, Path::new(out)),
        ["crowd", kind, count, out] => crowds::write(kind, count.parse()?, Path::new(out)),
        ["tiles", store, list, threads, ref settings @ ..] => threads::tiles(Path::new(store), Path::new(list), threads.parse()?, settings),
        ["compile", source, store, threads] => threads::compile(Path::new(source), Path::new(store), threads.parse()?),
        _ => Err("usage: continent CHARTS CELLS OUT | crowd buoys|soundings COUNT OUT | tiles STORE LIST THREADS [NAME=VALUE…] | compile SOURCE STORE THREADS".into()),
    }
}
