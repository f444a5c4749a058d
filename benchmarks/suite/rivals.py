"""The engine beside CYK, Earley and unbinarised RNGLR, all in thicket-bench."""

from functools import partial
from pathlib import Path

from . import page, plot, workloads
from .ambiguous import FAMILIES, text_of
from .bench_command import GENERAL, Result, compare
from .setting import C, GRAMMARS, JSON, Setting

TASKS = ["recognize", "forest"]


def row(label: str, task: str, results: dict[str, Result]) -> list[str]:
    ours = results["thicket"].run
    cells = [page.ratio(results[name].run, ours) if results[name].run.seconds else "over 2 GiB"
             for name in GENERAL[1:]]
    return [label, task, page.seconds(ours), *cells]


def plot_growth(setting: Setting, name: str, title: str, unit: str, grammar: Path,
                texts: dict[int, Path]) -> None:
    series: dict[str, list[tuple[float, float]]] = {algorithm: [] for algorithm in GENERAL}
    running = GENERAL
    for size, text in texts.items():
        results = compare(setting, grammar, text, "recognize", running)
        running = [algorithm for algorithm in running if results[algorithm].run.finished]
        for algorithm in running:
            series[algorithm].append((size, results[algorithm].run.seconds))
        running = [algorithm for algorithm in running if results[algorithm].run.seconds < 0.5]
        if not running:
            break
    plot.log_log(setting.docs / f"plots/{name}.svg", f"Recognising {title}", unit, "seconds",
                 series)


def rivals_section(setting: Setting) -> None:
    cases = [
        ("JSON, 2 MB", JSON,
         setting.workload("2mb.json", lambda: workloads.json_records(2_000_000))),
        ("C, Duktape", C,
         setting.workload("duktape.i", lambda: workloads.preprocess(*workloads.C_SOURCES[0]))),
        ("right recursion, 2 MB", GRAMMARS / "right-list.cfg",
         setting.workload("2mb.txt", lambda: workloads.word_list(2_000_000))),
        ("LR(2) right recursion, 2,000 tokens", GRAMMARS / "late-end.cfg",
         setting.workload("late-end.txt", lambda: "a" * 1999 + "b")),
    ]
    cases += [(f"`{family.rules}`, {family.size} {family.unit}", GRAMMARS / f"{family.name}.cfg",
               text_of(setting, family, family.size)) for family in FAMILIES]
    rows = [row(label if task == TASKS[0] else "", task,
                compare(setting, grammar, text, task, GENERAL))
            for label, grammar, text in cases for task in TASKS]
    headers = ["input", "task", "Thicket, s", "CYK", "Earley", "RNGLR"]
    setting.fill("rivals", page.table(headers, rows, text_columns=2))

    triple = FAMILIES[1]
    plot_growth(setting, "rivals-triple", triple.rules, triple.unit, GRAMMARS / "triple.cfg",
                {size: text_of(setting, triple, size) for size in (25 << i for i in range(6))})
    plot_growth(setting, "rivals-json", "JSON", "bytes", JSON,
                {size: setting.workload(f"json{size}.txt", partial(workloads.json_records, size))
                 for size in (1000 << 2 * i for i in range(7))})
