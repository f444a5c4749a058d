"""The largest program graphs on several threads, on several MPI ranks, and in less memory."""

import os
import subprocess
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

from suite import page
from suite.measure import BenchmarkError, Command, Run, run_once, statistics
from suite.setting import Setting

from .programs import Program, check_count, count_command, largest

PAGE = "scaling.md"
RANKS = (1, 2, 4, 8)
MEMORY_SHARES = (2, 4)
# Elapsed times vary far more than processor times do.
ROUNDS_PER_REPEAT = 5
SECONDS_PER_REPEAT = 5
CROWDED_RUNS = 3
# Everything stays on this machine: shared memory between ranks, and loopback for the launcher.
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--mca", "pml",
          "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]


@dataclass(frozen=True)
class Timed:
    elapsed: float
    stolen: float  # seconds for which the host of a virtual machine withheld a core
    run: Run

    def numbers(self, name: str) -> list[float]:
        return [float(word) for word in statistics(self.run)[name].removesuffix(" s").split()]


def stolen_seconds() -> float:
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def timed(command: Command, program: Program) -> Timed:
    stolen = stolen_seconds()
    started = time.monotonic()
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          check=False)
    elapsed = time.monotonic() - started
    if done.returncode:
        raise BenchmarkError(f"{command[0]} ended with status {done.returncode}:\n{done.stderr}")
    run = Run(True, elapsed, 0, done.stdout, done.stderr)
    check_count(run, program.pairs, program.name)
    return Timed(elapsed, stolen_seconds() - stolen, run)


def settled_rounds(commands: Sequence[Command], program: Program) -> list[list[Timed]]:
    """Drops a first round. A virtual machine may be slow to supply memory after a change of load,
    which would count against whichever command came first."""
    rounds: list[list[Timed]] = []
    deadline = time.monotonic() + SECONDS_PER_REPEAT
    while len(rounds) <= ROUNDS_PER_REPEAT or time.monotonic() < deadline:
        rounds.append([timed(command, program) for command in commands])
    return rounds[1:]


def in_turn(setting: Setting, commands: Sequence[Command],
            program: Program) -> tuple[list[list[Timed]], float]:
    """Runs the commands round after round, and gives each one's runs. It also gives what a second
    core was worth meanwhile: the speed of two separate queries at once, beside that of one."""
    probe = count_command(setting, program.grammar, program.graph, "--threads", "1")
    rounds: list[list[Timed]] = []
    alone: list[Timed] = []
    together: list[Timed] = []
    with ThreadPoolExecutor(2) as pair:
        for repeat in range(setting.repeat):
            step = -1 if repeat % 2 else 1
            rounds += [runs[::step] for runs in settled_rounds(commands[::step], program)]
            alone.append([timed(probe, program) for _ in range(2)][1])
            together += [list(pair.map(timed, [probe] * 2, [program] * 2)) for _ in range(2)][1]
    return [list(runs) for runs in zip(*rounds)], 2 * elapsed_mean(alone) / elapsed_mean(together)


def elapsed_mean(runs: list[Timed]) -> float:
    return mean(each.elapsed for each in runs)


def stolen_share(results: list[list[Timed]]) -> str:
    runs = [each for runs in results for each in runs]
    return f"{sum(each.stolen for each in runs) / sum(each.elapsed for each in runs):.0%}"


def threads_section(setting: Setting) -> None:
    rows = []
    for program in largest(setting, 3):
        commands = [count_command(setting, program.grammar, program.graph, "--threads", n)
                    for n in "12"]
        results, second_core = in_turn(setting, commands, program)
        one, two = map(elapsed_mean, results)
        rows.append([program.name, page.figure(one), page.figure(two), f"{one / two:.2f}",
                     f"{second_core:.2f}", stolen_share(results)])
    headers = ["graph", "one thread, s", "two, s", "times as fast", "two queries at once", "stolen"]
    if rows:
        page.fill(setting.docs / PAGE, "threads", page.table(headers, rows))


def rank_rows(setting: Setting, program: Program) -> list[list[str]]:
    """Ranks that have no core of their own say nothing about speed, so they run less often."""
    def command(ranks: int) -> list[str | Path]:
        return [*MPIRUN, "-n", str(ranks), setting.build / "thicket-mpi", program.grammar,
                program.graph, "--count", "--stats"]
    fitting = [ranks for ranks in RANKS if ranks <= (os.cpu_count() or 1)]
    results, second_core = in_turn(setting, [command(ranks) for ranks in fitting], program)
    results += [[timed(command(ranks), program) for _ in range(CROWDED_RUNS)]
                for ranks in RANKS[len(fitting):]]
    seconds = [mean(each.numbers("total time")[0] for each in runs) for runs in results]
    launched = [elapsed_mean(runs) for runs in results]
    memory = [median(max(each.numbers("peak memory in KiB, by rank")) for each in runs)
              for runs in results]
    rows = []
    for i, ranks in enumerate(RANKS):
        speed = [page.figure(seconds[i]), f"{seconds[0] / seconds[i]:.2f}",
                 page.figure(launched[i]), f"{launched[0] / launched[i]:.2f}",
                 f"{second_core:.2f}" if ranks == 2 else "", stolen_share([results[i]])]
        rows.append([program.name, str(ranks), *(speed if ranks in fitting else [""] * len(speed)),
                     f"{memory[i] / 1024:.0f}", f"{memory[i] / memory[0]:.0%}",
                     *(f"{max(results[i][0].numbers(f'bytes {way}, by rank')) / 2**20:.1f}"
                       for way in ("contributed", "received"))])
    return rows


def ranks_section(setting: Setting) -> None:
    if not (setting.build / "thicket-mpi").exists():
        print("skipped: thicket-mpi is not built")
        return
    rows = [row for program in largest(setting, 2) for row in rank_rows(setting, program)]
    headers = ["graph", "ranks", "s", "times as fast", "with launch, s",
               "times as fast, with launch", "two queries at once", "stolen", "MiB",
               "of one rank's", "sent, MiB", "received, MiB"]
    if rows:
        page.fill(setting.docs / PAGE, "ranks", page.table(headers, rows))


def memory_section(setting: Setting) -> None:
    for program in largest(setting, 1):
        command = count_command(setting, program.grammar, program.graph)
        usual = run_once(command, setting.limit)
        rows = [[program.name, "none", f"{usual.mebibytes:.1f}", page.seconds(usual)]]
        for share in MEMORY_SHARES:
            limit = f"{int(usual.mebibytes / share)}M"
            run = run_once([*command, "--max-memory", limit], setting.limit)
            check_count(run, program.pairs, program.name)
            rows.append([program.name, limit, f"{run.mebibytes:.1f}", page.seconds(run)])
        page.fill(setting.docs / PAGE, "memory",
                  page.table(["graph", "`--max-memory`", "peak, MiB", "processor time, s"], rows))
