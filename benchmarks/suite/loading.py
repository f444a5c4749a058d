"""Loading compiled tables against building them."""

import os
from pathlib import Path

from . import page, workloads
from .measure import BenchmarkError, Command, run_once, side_by_side, spawn, statistics
from .setting import C, Setting

# A build that takes longer than this is not repeated.
LONG_BUILD_SECONDS = 1.0


def least_statistic(command: Command, name: str, repeat: int) -> float:
    times: list[float] = []
    while len(times) < repeat and min(times, default=0) < LONG_BUILD_SECONDS:
        _, run = spawn([*command, "--stats"])
        times.append(float(statistics(run)[name].split()[0]))
    return min(times)


def measure(setting: Setting, grammar: Path, text: Path | None, *options: str) -> list[str]:
    compiled = setting.work / f"{grammar.stem}.tables"
    states = statistics(run_once([setting.build / "thicket", "compile", grammar, "-o", compiled,
                                  "--stats"], setting.limit))["table states"]
    files = (grammar, compiled)
    if text:
        forests = {run_once(setting.parse(file, text, "--format", "dot", *options),
                            setting.limit, statuses=(0, 1)).out for file in files}
        if len(forests) != 1:
            raise BenchmarkError(f"{compiled} gives other forests than {grammar}")
    nothing = setting.workload("nothing.txt", str)
    commands = [setting.parse(file, nothing, "--tables", "lalr", "--recognize") for file in files]
    building = least_statistic(commands[0], "table time", setting.repeat)
    loading = least_statistic(commands[1], "table loading time", setting.repeat)
    built, loaded = side_by_side(commands, setting.repeat, setting.limit, statuses=(0, 1))
    return [grammar.name, f"{int(states):,}", page.figure(compiled.stat().st_size / 1024),
            page.figure(building * 1e3), page.figure(loading * 1e3),
            page.figure(building / loading), page.figure(built.seconds * 1e3),
            page.figure(loaded.seconds * 1e3), page.ratio(built, loaded)]


def loading_section(setting: Setting) -> None:
    rows = [measure(setting, C, C.with_suffix(".txt"))]
    atis = setting.data / "atis/atis.cfg"
    if atis.exists():
        lines = "".join(f"{line}\n" for _, line in workloads.atis_sentences(setting.data))
        text = setting.workload("atis.txt", lambda: lines)
        rows.append(measure(setting, atis, text, "--words", "--lines"))
    for name in filter(None, os.environ.get("THICKET_GRAMMARS", "").split(":")):
        words = Path(name).with_suffix(".words")
        rows.append(measure(setting, Path(name), words if words.exists() else None,
                            "--words", "--lines"))
    page.fill(setting.docs / "compiling.md", "loading", page.table(
        ["grammar", "states", "file, KiB", "building, ms", "loading, ms", "ratio",
         "process that builds, ms", "process that loads, ms", "ratio"], rows))
