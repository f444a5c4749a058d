"""Error repair beside panic mode, on seeded mutants of real C and JSON."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import page, workloads
from .deterministic import HEADERS, rows_beside
from .measure import BenchmarkError, side_by_side, spawn, statistics
from .setting import C, JSON, Setting

MUTANTS = 500  # of each language
JSON_FILES = [Path("/usr/share/duktape/duk_source_meta.json")] + [
    Path("/usr/share/iso-codes/json") / name
    for name in ["iso_3166-1.json", "iso_3166-3.json", "iso_4217.json", "iso_15924.json",
                 "schema-3166-1.json", "schema-639-3.json"]]
QUOTED = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*\'"""
TOKEN = {
    JSON: rf"{QUOTED}|[-+.\w]+|\S",
    C: rf"#.*|[LuU]?(?:{QUOTED})|\.?\d(?:[eEpP][+-]|[\w.])*|\w+|\.\.\.|->|\+\+|--|&&|\|\|"
       r"|(?:<<|>>|[-+*/%&|^<>=!])=?|\S",
}


@dataclass
class Totals:
    mutants: int = 0
    edits: int = 0
    repaired: int = 0
    errors: int = 0
    panic_errors: int = 0
    longest_seconds: float = 0


def c_pieces(program: str) -> Iterator[str]:
    """Cuts after the bodies of functions."""
    start = depth = 0
    in_function = False
    for token in re.finditer(rf"{QUOTED}|(?:\)\s*)?\{{|\}}", program):
        if token[0].endswith("{"):
            in_function = in_function if depth else token[0].startswith(")")
            depth += 1
        elif token[0] == "}":
            depth -= 1
            if in_function and depth == 0 and token.end() - start >= 4000:
                yield program[start:token.end()]
                start = token.end()


def tokens_of(grammar: Path, text: str) -> list[str]:
    """Each token keeps the line end after it, and gains a space."""
    return [found[0].rstrip(" ") + " " for found in re.finditer(rf"(?:{TOKEN[grammar]})\s*", text)]


def mutate(chance: random.Random, tokens: list[str], edits: int) -> str:
    mutant = list(tokens)
    for _ in range(edits):
        at = chance.randrange(len(mutant) - 1)
        kind = chance.choice(["drop", "add", "swap"])
        if kind == "drop":
            del mutant[at]
        elif kind == "add":
            mutant.insert(at, chance.choice(tokens))
        else:
            mutant[at], mutant[at + 1] = mutant[at + 1], mutant[at]
    return "".join(mutant)


def is_correct(setting: Setting, grammar: Path, text: str) -> bool:
    path = setting.workload("mutant.txt", lambda: text)
    return spawn(setting.parse(grammar, path, "--recognize"))[0] == 0


def recover(setting: Setting, grammar: Path, *options: str) -> tuple[int, int, float]:
    """Of the latest mutant: the errors repaired, those that fell back, and the time."""
    status, run = spawn(setting.parse(grammar, setting.work / "mutant.txt", "--recover", "--stats",
                                      "--format", "none", *options))
    if status != 1:
        raise BenchmarkError(f"--recover ended with status {status}:\n{run.err[-2000:]}")
    stats = statistics(run)
    return int(stats["repairs"]), int(stats["panics"]), run.seconds


def try_mutants(setting: Setting, grammar: Path, texts: list[str]) -> Totals:
    sources = [tokens_of(grammar, text) for text in texts]
    if not all(is_correct(setting, grammar, "".join(tokens)) for tokens in sources):
        raise BenchmarkError(f"{setting.work / 'mutant.txt'} is rejected before any mutation")
    chance = random.Random(5)
    totals = Totals()
    while totals.mutants < MUTANTS:
        edits = chance.randint(1, 3)
        if is_correct(setting, grammar, mutate(chance, chance.choice(sources), edits)):
            continue
        repairs, panics, seconds = recover(setting, grammar)
        totals.mutants += 1
        totals.edits += edits
        totals.repaired += panics == 0
        totals.errors += repairs + panics
        totals.panic_errors += sum(recover(setting, grammar, "--max-repair-work", "0")[:2])
        totals.longest_seconds = max(totals.longest_seconds, seconds)
    return totals


def row(name: str, parts: list[Totals]) -> list[str]:
    mutants, edits, repaired, errors, panic_errors = (
        sum(column) for column in zip(*((part.mutants, part.edits, part.repaired, part.errors,
                                         part.panic_errors) for part in parts)))
    return [name, f"{mutants:,}", f"{edits:,}", f"{repaired / mutants:.1%}", f"{errors:,}",
            f"{panic_errors:,}", f"{errors / panic_errors:.2f}",
            page.figure(max(part.longest_seconds for part in parts))]


def recovery_section(setting: Setting) -> None:
    program = workloads.real_c(3_000_000)
    of_c = try_mutants(setting, C, list(c_pieces(program)))
    of_json = try_mutants(setting, JSON, [path.read_text(encoding="utf-8") for path in JSON_FILES])
    repairs = page.table(["language", "mutants", "edits", "repaired", "errors reported",
                          "by panic mode", "ratio", "longest run, s"],
                         [row("C", [of_c]), row("JSON", [of_json]), row("both", [of_c, of_json])])
    plain = setting.parse(C, setting.workload("real.c", lambda: program), "--format", "none")
    runs = side_by_side([plain, [*plain, "--recover"]], setting.repeat, setting.limit)
    cost = page.table(["correct input", "option", *HEADERS[2:]],
                      rows_beside("real.c", ["none", "`--recover`"], runs), text_columns=2)
    setting.fill("recovery", f"{repairs}\n\n{cost}")
