"""The program graphs of the reference data, and commands that query them."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from suite.measure import BenchmarkError, Run
from suite.setting import Setting

PAGE = "benchmarks-graphs.md"


@dataclass(frozen=True)
class Program:
    name: str
    grammar: Path
    graph: Path
    pairs: int | None  # where the data lists them


def programs(setting: Setting) -> list[Program]:
    """Smallest first within each analysis; none where the data is absent."""
    folder = setting.data / "graphs"
    if not folder.exists():
        print(f"skipped: there is no {folder}")
        return []
    rows = (line.split("\t") for line in (folder / "expected.tsv").read_text().splitlines()[1:])
    counts = {graph: int(pairs) for _, graph, pairs in rows}
    found = []
    for analysis in ("value-flow", "alias"):
        grammar = setting.data / f"queries/{analysis}.cfg"
        for graph in sorted((folder / analysis).glob("*.dig"), key=os.path.getsize):
            found.append(Program(f"{analysis}/{graph.stem}", grammar, graph,
                                 counts.get(f"{analysis}/{graph.name}")))
    return found


def largest(setting: Setting, count: int) -> list[Program]:
    return programs(setting)[-count:]


def count_command(setting: Setting, grammar: Path, graph: Path, *options: str) -> list[str | Path]:
    return [setting.build / "thicket", "query", grammar, graph, "--count", *options]


def check_count(run: Run, pairs: int | None, name: str) -> int:
    if not run.finished or pairs not in (None, int(run.out)):
        raise BenchmarkError(f"{name}: counted {run.out.strip() or 'nothing'}, not {pairs}")
    return int(run.out)


def build_target(setting: Setting, target: str) -> Path:
    subprocess.run(["cmake", "--build", setting.build, "--target", target], check=True,
                   stdout=subprocess.DEVNULL)
    return setting.build / target
