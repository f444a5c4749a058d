"""Generated graphs whose answers are known without a solver."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

NESTED = "S -> a S b | a b\n"
SAME_GENERATION = "S -> is_a S? ^is_a\n"
MAX_TREE_EDGES = 14


@dataclass(frozen=True)
class Workload:
    grammar: Path
    graph: Path
    edges: int
    pairs: int


def save(work: Path, name: str, grammar: str, lines: Iterator[str]) -> tuple[Path, Path]:
    paths = work / f"{name}.cfg", work / f"{name}.txt"
    paths[0].write_text(grammar, encoding="utf-8")
    with paths[1].open("w", encoding="utf-8") as file:
        file.writelines(lines)
    return paths


def two_cycles(work: Path, length: int) -> Workload:
    """Cycles of length + 1 and length edges through vertex 0. The lengths are coprime, so each
    vertex of the first is paired with each of the second, and each pair needs the one before."""
    def lines() -> Iterator[str]:
        for vertex in range(length + 1):
            yield f"{vertex} {(vertex + 1) % (length + 1)} a\n"
        second = [0, *range(length + 1, 2 * length), 0]
        for source, target in zip(second, second[1:]):
            yield f"{source} {target} b\n"
    grammar, graph = save(work, f"cycles-{length}", NESTED, lines())
    return Workload(grammar, graph, 2 * length + 1, (length + 1) * length)


def hierarchy(work: Path, edges: int) -> Workload:
    """Many small random trees, in which two vertices are paired if they are equally deep. Their
    edges are shuffled, so that the order of the file gives no locality."""
    chance = random.Random(1)
    parents: list[tuple[int, int]] = []
    pairs = root = 0
    while len(parents) < edges:
        depths = [0]
        for child in range(1, min(chance.randint(2, MAX_TREE_EDGES), edges - len(parents)) + 1):
            parent = int(chance.random() * child)
            depths.append(depths[parent] + 1)
            parents.append((root + child, root + parent))
        pairs += sum(count * count for count in Counter(depths[1:]).values())
        root += len(depths)
    chance.shuffle(parents)
    lines = (f"c{child} c{parent} is_a\n" for child, parent in parents)
    grammar, graph = save(work, f"hierarchy-{edges}", SAME_GENERATION, lines)
    return Workload(grammar, graph, edges, pairs)
