#!/usr/bin/python3
"""Times cfpq against SQLite's recursive CTE, on same-generation queries over WordNet's nouns.

WordNet is Princeton University's, and comes from Debian's wordnet-base.
"""
import argparse
import random
import sqlite3
import sys
import time
from pathlib import Path
from typing import Iterator

CFPQ = """
SELECT source, target
FROM cfpq('S -> up S? ^up', 'SELECT child, parent, ''up'' FROM hypernym')
WHERE source IN (SELECT id FROM wanted)"""

# Climbs from each source, then descends as far. This needs a hierarchy without cycles.
CTE = """
WITH RECURSIVE
  up(source, vertex, height) AS (
    SELECT id, parent, 1 FROM wanted JOIN hypernym ON child = id
    UNION SELECT source, parent, height + 1 FROM up JOIN hypernym ON child = vertex),
  down(source, vertex, height) AS (
    SELECT * FROM up
    UNION SELECT source, child, height - 1 FROM down JOIN hypernym ON parent = vertex
    WHERE height > 0)
SELECT source, vertex AS target FROM down WHERE height = 0"""


def hypernyms(path: Path) -> Iterator[tuple[int, int]]:
    """The pointers @ and @i of each synset. Lines that begin with a space hold the licence."""
    for line in path.read_text(encoding="latin-1").splitlines():
        fields = line.split(" | ")[0].split()
        if not line.startswith(" "):
            first = 5 + 2 * int(fields[3], 16)
            for at in range(first, first + 4 * int(fields[first - 1]), 4):
                if fields[at] in ("@", "@i"):
                    yield int(fields[0]), int(fields[at + 1])


def load(nouns: Path, extension: Path, sources: int) -> sqlite3.Connection:
    database = sqlite3.connect(":memory:")
    database.enable_load_extension(True)
    database.load_extension(str(extension))
    database.executescript("""
        PRAGMA temp_store = MEMORY;
        CREATE TABLE hypernym(child INTEGER, parent INTEGER, PRIMARY KEY(child, parent))
          WITHOUT ROWID;
        CREATE INDEX by_parent ON hypernym(parent, child);
        CREATE TABLE wanted(id INTEGER PRIMARY KEY);""")
    edges = sorted(set(hypernyms(nouns)))
    database.executemany("INSERT INTO hypernym VALUES (?, ?)", edges)
    children = sorted({child for child, _ in edges})
    database.executemany("INSERT INTO wanted VALUES (?)",
                         [(child,) for child in random.Random(1).sample(children, sources)])
    database.execute("ANALYZE")
    print(f"SQLite {sqlite3.sqlite_version}, {len(edges)} edges, {sources} sources")
    return database


def best_time(database: sqlite3.Connection, query: str, runs: int) -> float:
    """CPU seconds of all threads, for a statement that reads both ends of every pair."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        database.execute(f"SELECT sum(source + target) FROM ({query})").fetchall()
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nouns", type=Path, default=Path("/usr/share/wordnet/data.noun"))
    parser.add_argument("--extension", type=Path,
                        default=Path(__file__).resolve().parents[2] / "build" / "thicket_sqlite.so")
    parser.add_argument("--sources", type=int, default=100)
    parser.add_argument("--runs", type=int, default=1)
    options = parser.parse_args()
    for path in (options.nouns, options.extension):
        if not path.exists():
            sys.exit(f"{path} is missing; install wordnet-base, and build Thicket")
    database = load(options.nouns, options.extension, options.sources)
    pairs = sorted(database.execute(CFPQ))
    if pairs != sorted(database.execute(CTE)):
        sys.exit("the two queries disagree")
    ours, theirs = (best_time(database, query, options.runs) for query in (CFPQ, CTE))
    print(f"{len(pairs)} pairs: cfpq {ours:.3f} s, CTE {theirs:.3f} s, ratio {theirs / ours:.1f}")


if __name__ == "__main__":
    main()
