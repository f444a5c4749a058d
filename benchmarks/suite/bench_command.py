"""Runs thicket-bench and reads its JSON."""

import json
from dataclasses import dataclass
from pathlib import Path

from .measure import Run, run_once
from .setting import Setting

GENERAL = ["thicket", "cyk", "earley", "rnglr"]


@dataclass(frozen=True)
class Result:
    """The run's time includes the tables and the lexer, but not reading the grammar."""

    run: Run
    work: int
    answers: list[str]


def compare(setting: Setting, grammar: Path, text: Path, task: str, algorithms: list[str],
            *options: str) -> dict[str, Result]:
    """Fails unless all that finish agree. A rival that ran out of memory has 0 seconds."""
    limit = min(setting.limit, 5)
    command: list[str | Path] = [
        setting.build / "thicket-bench", grammar, text, "--format", "json", "--task", task,
        "--algorithm", ",".join(algorithms), "--max-seconds", str(limit), "--max-memory", "2G",
        "--repeat", str(min(setting.repeat, 3)), *options]
    results = {}
    for row in json.loads(run_once(command, setting.limit, (0, 1, 3)).out)["results"]:
        if row["status"] == "done":
            seconds = row["table_seconds"] + row["parse_seconds"]
            run = Run(True, seconds, row["peak_bytes"] / 2**20, "", "")
        else:
            run = Run(False, limit if "max-seconds" in row["reason"] else 0, 0, "", row["reason"])
        results[row["algorithm"]] = Result(run, row.get("work", 0), row.get("answers", []))
    return results
