"""What every section of the benchmarks is given."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import bison, page

ROOT = Path(__file__).resolve().parent.parent.parent
GRAMMARS = ROOT / "benchmarks/grammars"
JSON = ROOT / "examples/json.cfg"
C = ROOT / "examples/c.cfg"


@dataclass(frozen=True)
class Setting:
    build: Path  # holds thicket and thicket-bench
    work: Path  # for workloads and built peers
    data: Path  # the reference data, which may be absent
    docs: Path
    repeat: int
    limit: int  # seconds of processor time for one run

    def parse(self, grammar: Path, text: Path, *options: str) -> list[str | Path]:
        return [self.build / "thicket", "parse", grammar, text, *options]

    def workload(self, name: str, make: Callable[[], str]) -> Path:
        path = self.work / name
        path.write_text(make(), encoding="utf-8")
        return path

    def peer(self, grammar: Path, variant: bison.Variant) -> Path:
        kind = "glr" if variant.glr else "tree" if variant.tree else "recognize"
        return bison.build(grammar, variant, self.work / f"bison-{grammar.stem}-{kind}")

    def fill(self, name: str, text: str) -> None:
        page.fill(self.docs / "benchmarks.md", name, text)
