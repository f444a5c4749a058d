"""What the tests of connectors share: the command, and one graph that every route must read."""
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Callable, Iterable

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("THICKET_BUILD", ROOT / "build"))
DATA = Path(os.environ.get("THICKET_DATA", ROOT.parent / "shared" / "data"))

# No proxy and no setting of the user's may lead a test away from its own servers.
ENVIRONMENT = {key: value for key, value in os.environ.items()
               if not key.lower().endswith("_proxy") and not key.startswith("PG")}

Pairs = set[tuple[str, str]]

SPACE = "http://example.org/"
LEAVES = ["it's \"so\"", "tab\there", "line\nbreak", "Жук, 日本; 😀", "back\\slash", " padded ", "#7"]
# Each leaf lies two steps below the root, on one of two branches. Leaves have only edges that
# arrive, so that in RDF they can be literals.
EDGES = [("root", "left", "down"), ("root", "right", "down"), ("root", "other", "aside")] + [
    (("left", "right")[i % 2], leaf, "down") for i, leaf in enumerate(LEAVES)]
GRAMMAR = "S -> ^down S? down"
ANSWER = {(u, v) for level in (LEAVES, ["left", "right"]) for u in level for v in level}


def rdf_term(name: str) -> str:
    return json.dumps(name, ensure_ascii=False) if name in LEAVES else f"<{SPACE}{name}>"


def as_ntriples(edges: Iterable[tuple[str, str, str]]) -> str:
    return "".join(f"{rdf_term(u)} {rdf_term(label)} {rdf_term(v)} .\n" for u, v, label in edges)


RDF_ANSWER = {(rdf_term(u).strip("<>"), rdf_term(v).strip("<>")) for u, v in ANSWER}


def need_connector(name: str) -> None:
    if not (BUILD / "connectors" / f"{name}.so").exists():
        raise unittest.SkipTest(f"the {name} connector is not built")


def need_program(name: str) -> None:
    if not shutil.which(name):
        raise unittest.SkipTest(f"{name} is not installed")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def wait_until(ready: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + 240
    while not ready():
        if time.monotonic() > deadline:
            raise TimeoutError(what)
        time.sleep(0.05)


class QueryTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="thicket-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name: str, content: str | bytes) -> str:
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    def start(self, *arguments: str, grammar: str = GRAMMAR) -> "subprocess.Popen[str]":
        command = [str(BUILD / "thicket"), "query", self.write("g.cfg", grammar), *arguments]
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                                   cwd=self.folder, env={**ENVIRONMENT, "HOME": str(self.folder)})
        self.addCleanup(process.kill)
        return process

    def output(self, *arguments: str, grammar: str = GRAMMAR) -> str:
        process = self.start(*arguments, grammar=grammar)
        out, err = process.communicate(timeout=240)
        self.assertEqual((process.returncode, err), (0, ""))
        return out

    def pairs(self, *arguments: str, grammar: str = GRAMMAR) -> Pairs:
        rows = json.loads(self.output(*arguments, "--format", "json", grammar=grammar))
        return {(row["source"], row["target"]) for row in rows}

    def assert_fails(self, process: "subprocess.Popen[str]", cause: str, status: int = 2) -> None:
        """It prints no part of an answer, names the cause, and shows no password."""
        out, err = process.communicate(timeout=240)
        self.assertEqual((process.returncode, out), (status, ""), err)
        self.assertIn(cause, err)
        self.assertNotIn("sesame", err)
