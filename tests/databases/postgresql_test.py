"""postgresql://, against a server of the test's own on loopback."""
import csv
import glob
import io
import json
import os
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ANSWER, EDGES, ENVIRONMENT, QueryTest, free_port, need_connector, wait_until

SELECT = "SELECT u, v, label FROM edge"
# Sends rows for a minute.
SLOW = ("SELECT i, i, 'slow' || repeat('.', 9000) || pg_sleep(0.05) "
        "FROM generate_series(1, 1200) AS i")


class Server:
    def __init__(self) -> None:
        found = [shutil.which("initdb") or "",
                 *sorted(glob.glob("/usr/lib/postgresql/*/bin/initdb"))]
        if not found[-1]:
            raise unittest.SkipTest("PostgreSQL is not installed")
        self.programs = Path(found[-1]).parent
        self.folder = Path(tempfile.mkdtemp(prefix="thicket-"))
        self.port = free_port()
        self.url = f"postgresql://tester:sesame@127.0.0.1:{self.port}/postgres"
        self.process: "subprocess.Popen[bytes] | None" = None

    def start(self) -> None:
        user = "nobody" if os.getuid() == 0 else None  # the server refuses to run as root
        if user:
            shutil.chown(self.folder, user)
        (self.folder / "password").write_text("sesame")
        (self.folder / "password").chmod(0o644)
        subprocess.run([self.programs / "initdb", "-D", "data", "-U", "tester", "--pwfile=password",
                        "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync"], user=user,
                       cwd=self.folder, env=ENVIRONMENT, check=True, stdout=subprocess.DEVNULL)
        self.process = subprocess.Popen(
            [self.programs / "postgres", "-D", "data", "-F", "-h", "127.0.0.1", "-k", "",
             "-p", str(self.port)],
            user=user, cwd=self.folder, env=ENVIRONMENT, stderr=subprocess.DEVNULL)
        wait_until(lambda: self.sql("SELECT 1", check=False) == "1\n", "PostgreSQL's start")

    def sql(self, statement: str, given: str = "", check: bool = True) -> str:
        return subprocess.run([self.programs / "psql", "-XAtq", self.url, "-c", statement],
                              input=given, encoding="utf-8", capture_output=True, check=check,
                              env={**ENVIRONMENT, "PGCLIENTENCODING": "UTF8"}).stdout

    def is_sending(self) -> bool:
        return self.sql("SELECT count(*) FROM pg_stat_activity WHERE application_name = 'thicket' "
                        "AND query LIKE '%slow%' AND now() - query_start > '0.3 s'") != "0\n"

    def kill(self) -> None:
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait()

    def remove(self) -> None:
        self.kill()
        shutil.rmtree(self.folder)


class Postgresql(QueryTest):
    server: Server

    @classmethod
    def setUpClass(cls) -> None:
        need_connector("postgresql")
        cls.server = Server()
        cls.addClassCleanup(cls.server.remove)
        cls.server.start()
        rows = io.StringIO()
        csv.writer(rows).writerows(EDGES)
        cls.server.sql("CREATE TABLE edge(u text, v text, label text)")
        cls.server.sql("COPY edge FROM STDIN (FORMAT csv)", rows.getvalue())

    def test_the_graph_gives_its_answer(self) -> None:
        self.assertEqual(self.pairs(self.server.url, "--edges", SELECT), ANSWER)
        many = "SELECT i, i + 1, 'p', i / 2 FROM generate_series(0, 49999) AS i"
        self.assertEqual(self.output(self.server.url, "--edges", many, "--count",
                                     grammar="S -> p[k] p[k]"), "25000\n")

    def test_results_load_back(self) -> None:
        self.server.sql("CREATE TABLE pairs(source text, target text, length int, path jsonb)")
        self.server.sql("COPY pairs FROM STDIN (FORMAT csv, HEADER)", self.output(
            self.server.url, "--edges", SELECT, "--format", "csv", "--paths", "shortest"))
        loaded = self.server.sql("SELECT json_agg(json_build_array(source, target)) FROM pairs "
                                 "WHERE path -> -1 ->> 'vertex' = target")
        self.assertEqual({(u, v) for u, v in json.loads(loaded)}, ANSWER)

    def test_faults_give_no_answer_and_change_nothing(self) -> None:
        for select, cause in [
                (SELECT + " UNION ALL SELECT 'a', 'b', NULL", "has NULL for its label"),
                ("SELECT u FROM edge WHERE false", "gives 1 column"), ("", "must be a SELECT"),
                ("SELECT i, i, 1 / (5000 - i) FROM generate_series(1, 9999) i", "division by zero"),
                ("DELETE FROM edge RETURNING *", "read-only transaction"),
                ("COMMIT; DELETE FROM edge RETURNING *", "multiple commands"),
                ("COPY edge TO STDOUT", "must be a SELECT")]:
            self.assert_fails(self.start(self.server.url, "--edges", select), cause)
        self.assertEqual(self.server.sql("SELECT count(*) FROM edge"), f"{len(EDGES)}\n")
        self.assert_fails(self.start(self.server.url, "--timeout", "1", "--edges",
                                     "SELECT 1, 2, pg_sleep(30)::text"), "--timeout")

    def test_no_message_shows_the_password(self) -> None:
        url = self.server.url
        for wrong, cause in [(url.replace("sesame", "sesame2"), "authentication failed"),
                             (url.replace("sesame", "sesame%"), "malformed"),
                             (url.replace("sesame", "open@sesame"), "%40"),
                             (url.replace("sesame", "open/sesame"), "%2F"),
                             (url.replace("postgresql", "postgre"), "a graph is a file"),
                             (url + "?password=sesame2", "authentication failed"),
                             (url + "_absent", "does not exist")]:
            self.assert_fails(self.start(wrong, "--edges", SELECT), cause)

    def test_there_is_no_default_host(self) -> None:
        self.assert_fails(self.start(f"postgresql:///postgres?port={self.server.port}",
                                     "--edges", SELECT), "names no host")

    def test_an_interrupt_stops_the_read(self) -> None:
        process = self.start(self.server.url, "--edges", SLOW)
        wait_until(self.server.is_sending, "the first rows")
        process.send_signal(signal.SIGINT)
        self.assert_fails(process, "stopped", status=130)


class LostServer(QueryTest):
    def test_killing_it_mid_read_gives_status_2(self) -> None:
        need_connector("postgresql")
        server = Server()
        self.addCleanup(server.remove)
        server.start()
        process = self.start(server.url, "--edges", SLOW)
        wait_until(server.is_sending, "the first rows")
        server.kill()
        self.assert_fails(process, "closed the connection")
