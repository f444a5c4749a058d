"""Writes figures and tables into the marked places of a Markdown page."""

import os
import platform
import re
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

from .measure import BenchmarkError, Run


def figure(value: float) -> str:
    """Three significant digits, and all of a whole number's."""
    if value >= 99.95:
        return f"{value:,.0f}"
    return f"{value:#.3g}" if value >= 1e-3 else f"{value:.4f}"


def seconds(run: Run) -> str:
    return figure(run.seconds) if run.finished else f"over {run.seconds:.0f}"


def ratio(run: Run, baseline: Run) -> str:
    if not baseline.finished:
        return f"under {figure(run.seconds / baseline.seconds)}" if run.finished else ""
    return ("" if run.finished else "over ") + figure(run.seconds / baseline.seconds)


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    """The columns after the first `text_columns` are set to the right."""
    rule = ["---" if i < text_columns else "--:" for i in range(len(headers))]
    lines = ([cell.replace("|", "\\|") for cell in row] for row in (headers, rule, *rows))
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    compiler = subprocess.run(["cc", "--version"], check=True, capture_output=True, text=True)
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores; {compiler.stdout.splitlines()[0]}"


def replace_marked(page: Path, content: str, name: str, text: str) -> str:
    before, mark, rest = content.partition(f"<!-- {name} -->\n")
    _, end, after = rest.partition("<!-- end -->")
    if not end:
        raise BenchmarkError(f"{page} has no place marked {name}")
    return f"{before}{mark}\n{text}\n\n{end}{after}"


def fill(page: Path, name: str, text: str) -> None:
    """Replaces what stands between `<!-- NAME -->` and `<!-- end -->`, and prints it too. The page
    then names this machine."""
    print(text, end="\n\n", flush=True)
    content = replace_marked(page, page.read_text(encoding="utf-8"), name, text)
    content = replace_marked(page, content, "machine", f"Measured on: {machine()}.")
    draft = page.with_suffix(".draft")
    draft.write_text(content, encoding="utf-8")
    draft.replace(page)
