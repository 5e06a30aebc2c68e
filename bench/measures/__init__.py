"""The measures of bench/run. Each module but the helpers has a `measure(bench)` function."""
