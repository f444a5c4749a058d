"""The worst grammars, and English, beside the general parsers."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import page, plot, workloads
from .bench_command import GENERAL, compare
from .bison import SUPPORT, Variant
from .measure import BenchmarkError, Command, Run, run_once, side_by_side, statistics
from .notation import read_grammar
from .setting import GRAMMARS, Setting


@dataclass(frozen=True)
class Family:
    name: str
    rules: str
    unit: str
    size: int
    text: Callable[[int], str]


FAMILIES = [Family("sum", 'E -> E "+" E | "a"', "operators", 400, workloads.sum_of),
            Family("triple", 'S -> S S S | S S | "b"', "tokens", 200, lambda size: "b" * size)]


def lark_grammar(path: Path) -> str:
    """For grammars whose tokens are all literals."""
    rules = read_grammar(path).rules
    lines = [f"start: {next(iter(rules)).lower()}"]
    for head, bodies in rules.items():
        spelled = (" ".join(s if s[0] == '"' else s.lower() for s in body) for body in bodies)
        lines.append(f"{head.lower()}: {' | '.join(spelled)}")
    return "\n".join(lines) + "\n"


def text_of(setting: Setting, family: Family, size: int) -> Path:
    return setting.workload(f"{family.name}{size}.txt", partial(family.text, size))


def climb(setting: Setting, family: Family, program: Command, sizes: list[int],
          limit: int) -> dict[int, Run]:
    """Runs a slow peer once at each size, up to the first that it does not finish."""
    runs = {}
    for size in sizes:
        runs[size] = run_once([*program, text_of(setting, family, size)], limit)
        if not runs[size].finished:
            break
    return runs


def measure_family(setting: Setting, family: Family) -> tuple[list[list[str]], list[str]]:
    grammar = GRAMMARS / f"{family.name}.cfg"
    sizes = [family.size // 8, family.size // 4, family.size // 2, family.size, family.size * 2]
    commands = [setting.parse(grammar, text_of(setting, family, size), "--format", "none")
                for size in sizes]
    lark = setting.workload(f"{family.name}.lark", partial(lark_grammar, grammar))
    runs = {
        "Thicket": dict(zip(sizes, side_by_side(commands, setting.repeat, setting.limit))),
        "Lark, Earley": climb(setting, family, [sys.executable, SUPPORT / "lark_earley.py", lark],
                              sizes[:-1], setting.limit),
        "Bison GLR": climb(setting, family, [setting.peer(grammar, Variant(glr=True))],
                           list(range(8, 40, 2)), min(setting.limit, 5)),
    }
    plot.log_log(setting.docs / f"plots/{family.name}.svg", family.rules, family.unit, "seconds",
                 {name: [(size, run.seconds) for size, run in by_size.items() if run.finished]
                  for name, by_size in runs.items()})
    ours = runs["Thicket"]
    rows = []
    for name, by_size in runs.items():
        size = min(family.size, max(by_size))
        run = by_size[size]
        rows.append([f"`{family.rules}`" if by_size is ours else "", name, f"{size} {family.unit}",
                     page.seconds(run), page.ratio(run, ours[size]) if size in ours else "",
                     page.figure(run.mebibytes) if run.finished else ""])
    stats = statistics(run_once([*commands[3], "--stats"]))
    packed, size = (int(stats[name].split()[0]) for name in ("packed nodes", "forest bytes"))
    growth = [page.ratio(ours[sizes[i + 1]], ours[sizes[i]]) for i in (2, 3)]
    return rows, [f"`{family.rules}`", str(family.size), *growth, f"{packed:,}",
                  page.figure(size / packed),
                  page.figure(ours[family.size].mebibytes * 2**20 / packed)]


def worst_section(setting: Setting) -> None:
    measured = [measure_family(setting, family) for family in FAMILIES]
    peers = page.table(["grammar", "parser", "input", "seconds", "ratio", "MiB"],
                       [row for rows, _ in measured for row in rows], text_columns=3)
    growth = page.table(["grammar", "n", "time, n/2 to n", "time, n to 2n", "packed nodes",
                         "forest bytes each", "process bytes each"], [row for _, row in measured])
    plots = "\n".join(f"![Time against {f.unit}](plots/{f.name}.svg)" for f in FAMILIES)
    setting.fill("worst", f"{peers}\n\n{growth}\n\n{plots}")


def atis_section(setting: Setting) -> None:
    grammar = setting.data / "atis/atis.cfg"
    if not grammar.exists():
        print(f"Skipped: there is no {grammar}.", file=sys.stderr)
        return
    counts, sentences = zip(*workloads.atis_sentences(setting.data))
    text = setting.workload("atis.txt", lambda: "\n".join(sentences) + "\n")
    ours, nltk = side_by_side(
        [setting.parse(grammar, text, "--words", "--lines", "--format", "count"),
         [sys.executable, SUPPORT / "nltk_left_corner.py", grammar, text]],
        setting.repeat, setting.limit, statuses=(0, 1))
    rivals = compare(setting, grammar, text, "count", GENERAL, "--words", "--lines",
                     "--repeat", str(3 * setting.repeat))
    if nltk.err or not tuple(ours.out.split()) == tuple(rivals["thicket"].answers) == counts:
        raise BenchmarkError(f"the ATIS counts are not the published ones\n{nltk.err}")
    engine = rivals["thicket"].run
    rows = [("**Thicket**, whole process", ours, ours),
            ("NLTK left-corner, whole process, charts only", nltk, ours)]
    rows += [(f"`thicket-bench`: {name}", result.run, engine) for name, result in rivals.items()]
    setting.fill("atis", page.table(
        ["parser", "seconds", "ratio", "MiB"],
        [[name, page.seconds(run), page.ratio(run, baseline), page.figure(run.mebibytes)]
         for name, run, baseline in rows]))
