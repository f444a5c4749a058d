"""Thicket beside the GraphBLAS baseline, one thread each."""

import json
import math
import os
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean

from suite import page
from suite.measure import Run, run_once, side_by_side
from suite.setting import Setting

from .programs import PAGE, Program, build_target, check_count, count_command, programs

# Larger graphs take the baseline many minutes and gigabytes.
MAX_BASELINE_PAIRS = 100_000_000
MIN_COMPARED_SECONDS = 1
# The baseline runs once, so the least of many runs would favour Thicket.
MAX_REPEATS = 2


@dataclass(frozen=True)
class Row:
    program: Program
    pairs: int
    ours: Run
    baseline: Run | None
    form: str


def run_baseline(baseline: Path, program: Program, limit: int) -> tuple[Run, str]:
    """The better of the two grammars; the second has only as long as the first took."""
    command: list[str | Path] = [baseline, program.grammar, program.graph]
    runs = [(run_once([*command, "--rewritten"], limit), "rewritten")]
    runs.append((run_once(command, math.ceil(runs[0][0].seconds)), "written"))
    for run, _ in runs:
        if run.finished:
            check_count(run, program.pairs, f"the baseline on {program.name}")
    return min(runs, key=lambda each: (not each[0].finished, each[0].seconds))


def baseline_of(setting: Setting, baseline: Path, program: Program) -> tuple[Run | None, str]:
    """With THICKET_REUSE_BASELINE set, takes the figures of the last run that there was."""
    if program.pairs is None or program.pairs > MAX_BASELINE_PAIRS:
        return None, ""
    stored = setting.work / f"baseline-{program.name.replace('/', '-')}.json"
    if not (os.environ.get("THICKET_REUSE_BASELINE") and stored.exists()):
        run, form = run_baseline(baseline, program, setting.limit)
        stored.write_text(json.dumps({"run": asdict(run), "form": form}))
    saved = json.loads(stored.read_text())
    return Run(**saved["run"]), saved["form"]


def measure(setting: Setting, baseline: Path, program: Program) -> Row:
    theirs, form = baseline_of(setting, baseline, program)
    command = count_command(setting, program.grammar, program.graph, "--threads", "1")
    ours = side_by_side([command], min(setting.repeat, MAX_REPEATS), setting.limit)[0]
    return Row(program, check_count(ours, program.pairs, program.name), ours, theirs, form)


def cells(row: Row) -> list[str]:
    own = [row.program.name, f"{row.pairs:,}", page.seconds(row.ours), f"{row.ours.mebibytes:,.0f}"]
    if not row.baseline:
        return [*own, "not run", "", "", ""]
    return [*own, page.seconds(row.baseline), f"{row.baseline.mebibytes:,.0f}",
            row.form if row.baseline.finished else "", page.ratio(row.baseline, row.ours)]


def summary(rows: list[Row], limit: int) -> str:
    compared = [(row.ours, row.baseline) for row in rows if row.baseline and row.baseline.finished
                and row.baseline.seconds >= MIN_COMPARED_SECONDS]
    if not compared:
        return ""
    speeds = [theirs.seconds / ours.seconds for ours, theirs in compared]
    memory = max(ours.mebibytes / theirs.mebibytes for ours, theirs in compared)
    return (f"\n\nOn the {len(compared)} graphs that the baseline finishes in "
            f"{MIN_COMPARED_SECONDS} to {limit} s, Thicket is {geometric_mean(speeds):.0f} times "
            f"as fast in the geometric mean,\n{min(speeds):.0f} times at the least, and needs at "
            f"most {memory:.0%} of the baseline's memory.")


def matrix_section(setting: Setting) -> None:
    graphs = programs(setting)
    if not graphs:
        return
    baseline = build_target(setting, "matrix-baseline")
    rows = [measure(setting, baseline, program) for program in graphs]
    headers = ["graph", "pairs", "Thicket, s", "MiB", "GraphBLAS, s", "MiB", "its grammar",
               "times as fast"]
    page.fill(setting.docs / PAGE, "matrix",
              page.table(headers, map(cells, rows)) + summary(rows, setting.limit))
