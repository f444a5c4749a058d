"""Generated graphs: derivations millions deep, and a very large graph with a sparse answer."""

from suite import page
from suite.measure import run_once, statistics
from suite.setting import Setting

from . import workloads
from .programs import PAGE, check_count, count_command

CYCLE_LENGTHS = (256, 512, 1024, 2048)
HIERARCHY_EDGES = (1_000_000, 10_000_000)


def cycles_section(setting: Setting) -> None:
    rows = []
    for length in CYCLE_LENGTHS:
        work = workloads.two_cycles(setting.work, length)
        run = run_once(count_command(setting, work.grammar, work.graph), setting.limit)
        check_count(run, work.pairs, work.graph.name)
        rows.append([f"{length + 1:,} and {length:,}", f"{work.pairs:,}", page.seconds(run),
                     page.figure(run.seconds / work.pairs * 1e6), f"{run.mebibytes:,.0f}"])
    page.fill(setting.docs / PAGE, "cycles",
              page.table(["edges", "pairs", "s", "µs a pair", "MiB"], rows))


def hierarchy_row(setting: Setting, edges: int) -> list[str]:
    work = workloads.hierarchy(setting.work, edges)
    command = count_command(setting, work.grammar, work.graph, "--threads", "1", "--stats")
    one = run_once([*command, "--from", "c1"], setting.limit)
    solving = float(statistics(one)["solving time"].split()[0])
    every = run_once(command, setting.limit)
    check_count(every, work.pairs, work.graph.name)
    return [f"{edges:,}", page.seconds(one), f"{solving / one.seconds:.3%}", f"{work.pairs:,}",
            page.seconds(every), f"{every.mebibytes:,.0f}",
            f"{every.mebibytes * 2**20 / (edges + work.pairs):.0f}"]


def hierarchy_section(setting: Setting) -> None:
    headers = ["edges", "one source, s", "of that, solving", "all pairs", "s", "MiB",
               "bytes an edge or pair"]
    rows = [hierarchy_row(setting, edges) for edges in HIERARCHY_EDGES]
    page.fill(setting.docs / PAGE, "hierarchy", page.table(headers, rows, text_columns=0))
