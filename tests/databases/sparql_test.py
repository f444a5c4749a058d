"""sparql:URL, against a Virtuoso of the test's own, and a mock for the ways a store can fail."""
import json
import re
import shutil
import subprocess
import tempfile
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Callable
from urllib.parse import parse_qs

from support import (EDGES, ENVIRONMENT, RDF_ANSWER, SPACE, QueryTest, as_ntriples, free_port,
                     need_connector, need_program, wait_until)

ROW_LIMIT = 5000
# Also past the 10,000 rows that Virtuoso will sort for one page.
CHAIN = 12000


class Virtuoso(QueryTest):
    folder_of_server: Path
    process: "subprocess.Popen[bytes]"
    sql_address: str
    url: str

    @classmethod
    def sql(cls, statement: str) -> bool:
        result = subprocess.run(["isql-vt", cls.sql_address, "dba", "dba", f"exec={statement}"],
                                capture_output=True, env=ENVIRONMENT)
        return result.returncode == 0 and b"Error" not in result.stdout + result.stderr

    @classmethod
    def load(cls, graph: str, triples: str) -> None:
        path = cls.folder_of_server / f"{graph}.nt"
        path.write_text(triples, encoding="utf-8")
        if not cls.sql(f"DB.DBA.TTLP(file_to_string_output('{path}'), '', 'urn:{graph}');"):
            raise RuntimeError(f"Virtuoso did not load {graph}")

    @classmethod
    def setUpClass(cls) -> None:
        need_connector("sparql")
        need_program("virtuoso-t")
        folder = cls.folder_of_server = Path(tempfile.mkdtemp(prefix="thicket-"))
        cls.addClassCleanup(shutil.rmtree, folder)
        cls.sql_address, web_address = (f"127.0.0.1:{free_port()}" for _ in range(2))
        cls.url = f"sparql:http://{web_address}/sparql"
        (folder / "virtuoso.ini").write_text(
            "[Database]\nDatabaseFile = store.db\nErrorLogFile = store.log\n"
            f"[Parameters]\nServerPort = {cls.sql_address}\nDisableUnixSocket = 1\n"
            f"DirsAllowed = {folder}\n"
            f"[HTTPServer]\nServerPort = {web_address}\nServerThreads = 4\n"
            f"[SPARQL]\nResultSetMaxRows = {ROW_LIMIT}\n")
        log = folder / "output"
        with log.open("w") as output:
            cls.process = subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder,
                                           env=ENVIRONMENT, stdout=output, stderr=output)
        cls.addClassCleanup(cls.process.wait)
        cls.addClassCleanup(cls.process.kill)
        wait_until(lambda: cls.process.poll() is not None or
                   "Server online" in log.read_text(), "Virtuoso's start")
        cls.load("small", as_ntriples(EDGES))
        cls.load("chain", "".join(f"_:n{i} <{SPACE}next> _:n{i + 1} .\n" for i in range(CHAIN)))

    def test_the_graph_gives_its_answer(self) -> None:
        self.assertEqual(self.pairs(self.url), RDF_ANSWER)
        self.assertEqual(self.pairs(self.url, "--page-size", "2", grammar=(
            f"%prefix ex: <{SPACE}>\nS -> ^ex:down S? <{SPACE}down>")), RDF_ANSWER)

    def test_the_empty_word_pairs_vertices_of_other_predicates_too(self) -> None:
        pairs = self.pairs(self.url, "--named-graph", "urn:small", grammar="S -> down?")
        self.assertEqual(len(pairs), 11 + 9)
        self.assertIn((SPACE + "other", SPACE + "other"), pairs)

    def test_a_graph_past_the_row_limit_comes_whole(self) -> None:
        self.assertEqual(self.output(self.url, "--count", grammar="S -> next+"),
                         f"{CHAIN * (CHAIN + 1) // 2}\n")

    def test_results_load_back(self) -> None:
        rows = self.output(self.url, "--from", "left", grammar="S -> ^down down")
        self.load("results", re.sub(r"(.*)\t(.*)", r"<\1> <urn:sibling> <\2> .", rows))
        self.assertEqual(self.output(self.url, grammar="S -> <urn:sibling>"), rows)

    def test_with_the_server_killed_mid_read_the_status_is_2(self) -> None:
        """Its name puts it last."""
        process = self.start(self.url, "--page-size", "1", grammar="S -> next")
        time.sleep(1)
        self.assertIsNone(process.poll())
        self.process.kill()
        self.assert_fails(process, "the request failed")


Reply = tuple[int, dict[str, str], str]


def bindings(*rows: dict[str, tuple[str, str]]) -> Reply:
    return 200, {}, json.dumps({"results": {"bindings": [
        {name: {"type": kind, "value": value} for name, (kind, value) in row.items()}
        for row in rows]}})


def triple(subject: str, kind: str = "uri") -> dict[str, tuple[str, str]]:
    return {"s": (kind, subject), "p": ("uri", "urn:p"), "o": ("uri", "urn:o")}


class FaultyStore(QueryTest):
    def ask(self, page: Callable[[int], Reply], *options: str) -> "subprocess.Popen[str]":
        """The store counts two rows, and answers each offset as `page` says."""
        need_connector("sparql")
        queries = self.queries = list[str]()

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                form = self.rfile.read(int(self.headers["Content-Length"])).decode()
                queries.append(parse_qs(form)["query"][0])
                offset = re.search(r"OFFSET (\d+)", queries[-1])
                status, headers, body = (page(int(offset[1])) if offset
                                         else bindings({"n": ("literal", "2")}))
                if status:
                    self.send_response(status)
                    for name, value in headers.items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(body.encode())

            def log_message(self, *_: object, **__: object) -> None:
                pass

        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return self.start(f"sparql:http://user:sesame@127.0.0.1:{server.server_port}/?key=sesame",
                          "--count", *options, grammar="S -> <urn:p>")

    def test_only_the_grammars_predicates_are_fetched(self) -> None:
        process = self.ask(lambda offset: bindings(triple(f"urn:{offset}")))
        self.assertEqual(process.communicate(), ("2\n", ""))
        self.assertTrue(all("VALUES ?p { <urn:p> }" in query for query in self.queries))

    def test_no_answer_comes_from_part_of_a_graph(self) -> None:
        whole = bindings(triple("urn:a"), triple("urn:b"))[2]
        pages: list[tuple[Callable[[int], Reply], str]] = [
            (lambda offset: bindings(*[triple("urn:a")][offset:]), "counts 2 rows, but sent 1"),
            (lambda _: bindings(triple("urn:a")), "sent 1 distinct"),
            (lambda _: (500, {}, "bad key sesame"), "HTTP status 500"),
            (lambda _: (301, {"Location": "/other"}, ""), "has moved"),
            (lambda _: (200, {"X-SQL-State": "S1TAT"}, whole), "only part"),
            (lambda _: (200, {"Content-Length": "9999"}, whole), "the request failed"),
            (lambda _: (200, {}, whole[:-9]), "no SPARQL result"),
            (lambda _: bindings({"s": ("uri", "urn:a")}), "no proper"),
            (lambda offset: bindings(triple(f"b{offset}", "bnode")), "--stable-blank-nodes")]
        for page, cause in pages:
            with self.subTest(cause):
                self.assert_fails(self.ask(page), cause)

    def test_blank_nodes_may_be_declared_stable(self) -> None:
        process = self.ask(lambda at: bindings(triple(f"b{at}", "bnode")), "--stable-blank-nodes")
        self.assertEqual(process.communicate(), ("2\n", ""))

    def test_silence_times_out(self) -> None:
        over = threading.Event()

        def page(_: int) -> Reply:
            over.wait(30)
            return 0, {}, ""
        process = self.ask(page, "--timeout", "1")
        self.addCleanup(over.set)
        self.assert_fails(process, "--timeout")

    def test_the_url_must_be_given_in_full(self) -> None:
        need_connector("sparql")
        for operand in ("sparql:", f"sparql:file://{self.write('a.json', '{}')}"):
            self.assert_fails(self.start(operand), "write sparql:http://HOST/PATH")
