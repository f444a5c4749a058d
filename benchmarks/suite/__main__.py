"""Runs the sections that the command line names, or all of them."""

import argparse
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from graphs import matrix, scaling, shapes

from . import ambiguous, deterministic, loading, recovery, rivals
from .measure import BenchmarkError
from .setting import ROOT, Setting

SECTIONS: dict[str, Callable[[Setting], None]] = {
    "json": deterministic.json_section,
    "c": deterministic.c_section,
    "scaling": deterministic.scaling_section,
    "precedence": deterministic.precedence_section,
    "worst": ambiguous.worst_section,
    "atis": ambiguous.atis_section,
    "rivals": rivals.rivals_section,
    "recovery": recovery.recovery_section,
    "loading": loading.loading_section,
    "matrix": matrix.matrix_section,
    "cycles": shapes.cycles_section,
    "hierarchy": shapes.hierarchy_section,
    "threads": scaling.threads_section,
    "ranks": scaling.ranks_section,
    "memory": scaling.memory_section,
}


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def read_arguments() -> tuple[list[str], Setting]:
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        description="Measures Thicket beside its peers, and writes the results into the docs.")
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"{', '.join(SECTIONS)}; all by default")
    parser.add_argument("--repeat", type=positive, default=7, metavar="N",
                        help="rounds of each short run (default 7)")
    parser.add_argument("--limit", type=positive, default=150, metavar="SECONDS",
                        help="processor time for one run (default 150)")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", metavar="FOLDER",
                        help="a copy of docs/ to write into")
    given = parser.parse_args()
    for name in given.sections:
        if name not in SECTIONS:
            parser.error(f"unknown section '{name}'; there are {', '.join(SECTIONS)}")
    if not (given.docs / "benchmarks.md").exists():
        parser.error(f"{given.docs} is no copy of docs/: it has no benchmarks.md")
    data = Path(os.environ.get("THICKET_DATA", ROOT.parent / "shared/data"))
    setting = Setting(ROOT / "build", ROOT / "build/workloads", data, given.docs, given.repeat,
                      given.limit)
    return given.sections or list(SECTIONS), setting


def main() -> int:
    sections, setting = read_arguments()
    try:
        setting.work.mkdir(parents=True, exist_ok=True)
        for name in sections:
            print(f"== {name}", flush=True)
            SECTIONS[name](setting)
    except (BenchmarkError, OSError, subprocess.CalledProcessError) as error:
        print(f"scripts/bench: error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
