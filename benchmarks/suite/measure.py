"""Measures whole processes: processor time (user and system) and peak resident memory."""

import os
import signal
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

Command = Sequence[str | Path]

# A run that takes longer than this is not repeated.
LONG_RUN_SECONDS = 2.0


class BenchmarkError(Exception):
    """A program failed, or gave a wrong answer."""


@dataclass(frozen=True)
class Run:
    """If it did not finish, `seconds` is how long it had."""

    finished: bool
    seconds: float
    mebibytes: float
    out: str
    err: str


def spawn(command: Command) -> tuple[int, Run]:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        actions = [(os.POSIX_SPAWN_DUP2, out.fileno(), 1), (os.POSIX_SPAWN_DUP2, err.fileno(), 2)]
        child = os.posix_spawnp(words[0], words, os.environ, file_actions=actions)
        _, status, usage = os.wait4(child, 0)
        out.seek(0)
        err.seek(0)
        texts = [file.read().decode(errors="replace") for file in (out, err)]
    seconds = usage.ru_utime + usage.ru_stime
    return os.waitstatus_to_exitcode(status), Run(True, seconds, 0, texts[0], texts[1])


def run_once(command: Command, limit: int = 60, statuses: Sequence[int] = (0,)) -> Run:
    """GNU time reads the memory, since a child of this process starts with its parent's peak."""
    print("   ", *command, file=sys.stderr, flush=True)
    with tempfile.NamedTemporaryFile("r") as report:
        status, run = spawn(["time", "-f", "%M", "-o", report.name,
                             "prlimit", f"--cpu={limit}:{limit + 1}", "--core=0", *command])
        mebibytes = int(report.read().split()[-1]) / 1024
    if status == 128 + signal.SIGXCPU:
        return Run(False, limit, mebibytes, run.out, run.err)
    if status not in statuses:
        raise BenchmarkError(f"{command[0]} ended with status {status}:\n{run.err[-2000:]}")
    return replace(run, mebibytes=mebibytes)


def side_by_side(commands: Sequence[Command], repeat: int, limit: int = 60,
                 statuses: Sequence[int] = (0,)) -> list[Run]:
    """Runs the commands in turn, round after round, and keeps the least time of each."""
    runs = [run_once(command, limit, statuses) for command in commands]
    for _ in range(repeat):
        for i, command in enumerate(commands):
            if runs[i].finished and runs[i].seconds < LONG_RUN_SECONDS:
                status, again = spawn(command)
                if status not in statuses:
                    raise BenchmarkError(f"{command[0]} ended with status {status}")
                runs[i] = replace(runs[i], seconds=min(runs[i].seconds, again.seconds))
    return runs


def statistics(run: Run) -> dict[str, str]:
    """What `--stats` printed."""
    pairs = (line.partition(": ") for line in run.err.splitlines())
    return {name: value for name, _, value in pairs}
