"""Fails if the top-level modules of a crate import each other in a ring."""

import re
import sys
import tomllib
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path


def code(file: Path) -> str:
    """A file without its comments and its unit tests."""
    text = re.sub(r"^\s*//.*", "", file.read_text(), flags=re.MULTILINE)
    return re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", text)[0]


def imported_names(text: str, root: str) -> Iterator[str]:
    """The first name of each path that starts at `root`, such as a and b of `root::{a::x, b}`."""
    text = re.sub(rf"(?<!{root})(?<!:):: *\{{[^{{}}]*\}}", "", text)
    for single, group in re.findall(rf"\b{root}::(?:(\w+)|\{{([^}}]*)\}})", text):
        yield from re.findall(r"(?:^|,)\s*(\w+)", single or group)


def imports(source: Path) -> dict[str, set[str]]:
    """For each top-level module, the others that it uses, also through the crate's re-exports."""
    front = "".join(code(file) for file in source.glob("*.rs") if file.stem in ("lib", "main"))
    modules = re.findall(r"\bmod (\w+);", front)
    homes = {module: module for module in modules}
    for module, names in re.findall(r"\buse (?:crate::)?(\w+)::([^;]+);", front):
        if module in modules:
            homes |= dict.fromkeys(re.findall(r"(\w+)\s*(?:[,}]|$)", names), module)
    graph: dict[str, set[str]] = {module: set() for module in modules}
    for file in source.rglob("*.rs"):
        module = file.relative_to(source).parts[0].removesuffix(".rs")
        if module in graph and file.name != "tests.rs":
            is_top = file in (source / f"{module}.rs", source / module / "mod.rs")
            for root in ["crate", "super"] if is_top else ["crate"]:
                names = imported_names(code(file), root)
                graph[module] |= {homes[name] for name in names if name in homes} - {module}
    return graph


def main() -> int:
    status = 0
    for crate in tomllib.loads(Path("Cargo.toml").read_text())["workspace"]["members"]:
        try:
            TopologicalSorter(imports(Path(crate) / "src")).prepare()
        except CycleError as error:
            print(f"{crate}: {' uses '.join(reversed(error.args[1]))}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
