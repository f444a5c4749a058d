"""Real languages beside Bison and flex, and the growth of time and memory with the input."""

from functools import partial
from pathlib import Path

from . import page, plot, workloads
from .bison import Variant
from .measure import Run, run_once, side_by_side, statistics
from .setting import C, GRAMMARS, JSON, Setting

HEADERS = ["input", "parser", "seconds", "ratio", "MiB", "ratio"]


def rows_beside(label: str, names: list[str], runs: list[Run]) -> list[list[str]]:
    """The first run is the baseline."""
    return [[label if run is runs[0] else "", name, page.seconds(run), page.ratio(run, runs[0]),
             page.figure(run.mebibytes), page.figure(run.mebibytes / runs[0].mebibytes)]
            for name, run in zip(names, runs)]


def beside_bison(setting: Setting, grammar: Path, texts: list[Path], typedefs: bool) -> str:
    tree = setting.peer(grammar, Variant(typedefs=typedefs))
    glr = setting.peer(grammar, Variant(glr=True))
    recognizer = setting.peer(grammar, Variant(tree=False, typedefs=typedefs))
    rows = []
    for text in texts:
        label = f"{text.name}, {text.stat().st_size / 1e6:.1f} MB"
        runs = side_by_side([[tree, text], [glr, text],
                             setting.parse(grammar, text, "--format", "none"),
                             [recognizer, text], setting.parse(grammar, text, "--recognize")],
                            setting.repeat, setting.limit)
        rows += rows_beside(label, ["Bison LALR, tree", "Bison GLR, tree", "**Thicket, forest**"],
                            runs[:3])
        rows += rows_beside(label, ["Bison LALR, recognising", "**Thicket, recognising**"],
                            runs[3:])
    return page.table(HEADERS, rows, text_columns=2)


def json_section(setting: Setting) -> None:
    texts = [setting.workload("records.json", lambda: workloads.json_records(20_000_000)),
             setting.workload("dense.json", lambda: workloads.json_dense(20_000_000))]
    setting.fill("json", beside_bison(setting, JSON, texts, typedefs=False))


def c_section(setting: Setting) -> None:
    text = setting.workload("real.c", lambda: workloads.real_c(3_000_000))
    stats = statistics(run_once(setting.parse(C, text, "--format", "none", "--stats")))
    fast, tokens = (int(stats[name].split()[0]) for name in ("fast-path tokens", "tokens"))
    setting.fill("c", beside_bison(setting, C, [text], typedefs=True)
                 + f"\n\nOf {tokens:,} tokens, {fast / tokens:.1%} take the deterministic path.")


def precedence_section(setting: Setting) -> None:
    text = setting.workload("expression.txt", lambda: workloads.expression(10_000_000))
    names = ["layered.cfg", "declared.cfg"]
    commands = [setting.parse(GRAMMARS / name, text, "--format", "none") for name in names]
    runs = side_by_side(commands, setting.repeat, setting.limit)
    rows = rows_beside("expression.txt, 10 MB", names, runs)
    setting.fill("precedence", page.table(["input", "grammar", *HEADERS[2:]], rows, text_columns=2))


def scaling_section(setting: Setting) -> None:
    sizes = [400_000, 4_000_000, 40_000_000]
    lists = [setting.workload(f"list{n}.txt", partial(workloads.word_list, n)) for n in sizes]
    jsons = [setting.workload(f"json{n}.txt", partial(workloads.json_records, n)) for n in sizes]
    rows, series = [], {}
    for name, grammar, texts in [("left recursion", GRAMMARS / "left-list.cfg", lists),
                                 ("right recursion", GRAMMARS / "right-list.cfg", lists),
                                 ("JSON", JSON, jsons)]:
        for task, options in [("forest", ["--format", "none"]), ("recognising", ["--recognize"])]:
            runs = side_by_side([setting.parse(grammar, text, *options) for text in texts],
                                setting.repeat, setting.limit)
            small, large = runs[-2:]
            series[f"{name}, {task}"] = [(n / 1e6, run.seconds) for n, run in zip(sizes, runs)]
            rows.append([name, task, page.seconds(small), page.seconds(large),
                         page.ratio(large, small), page.figure(small.mebibytes),
                         page.figure(large.mebibytes),
                         page.figure(large.mebibytes / small.mebibytes)])
    plot.log_log(setting.docs / "plots/deterministic.svg", "Deterministic input", "MB", "seconds",
                 series)
    headers = ["grammar", "task", "4 MB, s", "40 MB, s", "growth", "4 MB, MiB", "40 MB, MiB",
               "growth"]
    setting.fill("scaling", page.table(headers, rows, text_columns=2))
