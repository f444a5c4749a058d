"""sqlite:FILE, and the loadable extension."""
import json
import os
import sqlite3
import subprocess
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

from support import ANSWER, BUILD, EDGES, GRAMMAR, QueryTest, need_connector, need_program

SELECT = "SELECT u, v, label FROM edge"
EXTENSION = BUILD / "thicket_sqlite.so"


def create(path: str) -> sqlite3.Connection:
    database = sqlite3.connect(path)
    database.execute("CREATE TABLE edge(u, v, label)")
    database.executemany("INSERT INTO edge VALUES (?, ?, ?)", EDGES)
    database.commit()
    return database


class Command(QueryTest):
    def setUp(self) -> None:
        super().setUp()
        need_connector("sqlite")
        self.database = create(str(self.folder / "a.db"))
        self.addCleanup(self.database.close)

    def test_the_graph_gives_its_answer(self) -> None:
        self.assertEqual(self.pairs("sqlite:a.db", "--edges", SELECT + "; -- all"), ANSWER)
        values = "VALUES (1, x'0a', 'p', 5), (1, 2, 'p', NULL)"
        process = self.start("a.db", "--edges", values, grammar="S -> p[k]")
        out, err = process.communicate(timeout=240)
        self.assertEqual((process.returncode, out), (0, "1\tX'0A'\n"))
        self.assertIn("'p' that have no index are ignored", err)

    def test_results_load_back(self) -> None:
        need_program("sqlite3")
        for form in ("csv", "json"):
            self.output("sqlite:a.db", "--edges", SELECT, "--format", form, "-o", f"pairs.{form}")
        subprocess.run(["sqlite3", "a.db", ".import --csv pairs.csv from_csv",
                        "CREATE TABLE from_json AS SELECT value ->> 'source', value ->> 'target' "
                        "FROM json_each(readfile('pairs.json'))"], cwd=self.folder, check=True)
        for table in ("from_csv", "from_json"):
            self.assertEqual(set(self.database.execute(f"SELECT * FROM {table}")), ANSWER)

    def test_faults_give_no_answer_and_change_nothing(self) -> None:
        for select, cause in [
                (SELECT + " UNION ALL SELECT 1, NULL, 'p'", "row 11 of --edges has NULL"),
                ("SELECT u, v FROM edge", "gives 2 columns"),
                ("SELECT * FROM nil", "no such table"),
                ("SELECT v AS target, u AS source, 1 FROM edge", "column 1 is named target"),
                ("DELETE FROM edge RETURNING *", "only reads"),
                (SELECT + "; DROP TABLE edge", "one statement"),
                ("SELECT 'a' || char(0), 1, 2", "holds a NUL"),
                ("SELECT CAST(x'61ff' AS TEXT), 1, 2", "not UTF-8")]:
            self.assert_fails(self.start("sqlite:a.db", "--edges", select), cause)
        self.assertEqual(list(self.database.execute(SELECT)), EDGES)
        self.assert_fails(self.start("sqlite:absent.db", "--edges", SELECT), "unable to open")
        self.assertFalse((self.folder / "absent.db").exists())
        self.assert_fails(self.start("sqlite:a.db"), "needs --edges")

    def test_a_lock_times_out(self) -> None:
        self.database.execute("BEGIN EXCLUSIVE")
        self.assert_fails(self.start("sqlite:a.db", "--edges", SELECT, "--timeout", "1"), "locked")


def connect() -> sqlite3.Connection:
    database = create(":memory:")
    database.enable_load_extension(True)
    database.load_extension(str(EXTENSION))
    return database


def cycle(size: int) -> str:
    return (f"WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < {size - 1}) "
            f"SELECT i, (i + 1) % {size}, 'a' FROM n")


@unittest.skipUnless(EXTENSION.exists(), "the extension is not built")
@unittest.skipIf(os.environ.get("THICKET_SANITIZE"), "its hosts are not built with sanitizers")
class Extension(unittest.TestCase):
    def setUp(self) -> None:
        self.database = connect()
        self.addCleanup(self.database.close)

    def rows(self, rest: str = "", columns: str = "*", grammar: str = GRAMMAR,
             edges: str = SELECT) -> list[tuple[object, ...]]:
        statement = f"SELECT {columns} FROM cfpq(?, ?) {rest}"
        return list(self.database.execute(statement, (grammar, edges)))

    def test_the_shell_loads_it(self) -> None:
        need_program("sqlite3")
        output = subprocess.check_output(
            ["sqlite3", ":memory:", f".load '{EXTENSION.with_suffix('')}'",
             "SELECT * FROM cfpq('S -> a b', 'VALUES (1, 2, ''a''), (2, 3, ''b'')')"], text=True)
        self.assertEqual(output, "1|3\n")

    def test_threads_each_get_the_answer(self) -> None:
        def ask(_: int) -> bool:
            database = connect()
            found = [set(database.execute("SELECT * FROM cfpq(?, ?)", (GRAMMAR, SELECT)))
                     for _ in range(25)]
            database.close()
            return found == [ANSWER] * 25
        with ThreadPoolExecutor(6) as pool:
            self.assertTrue(all(pool.map(ask, range(12))))

    def test_values_keep_their_types(self) -> None:
        values = [7, "7", -2 ** 63, 2.5, 3.0, float("inf"), b"", b"\0\xff", "", "a\0b", "t7"]
        self.database.executemany("INSERT INTO edge VALUES ('hub', ?, 'p')", [(v,) for v in values])
        self.assertEqual(repr([row[1] for row in self.rows(grammar="S -> p")]), repr(values))
        for value in values:
            found = self.database.execute("SELECT target, path FROM cfpq('S -> p', ?) "
                                          "WHERE target = ?", (SELECT, value)).fetchall()
            self.assertEqual([row[0] for row in found], [value])
            shown = f"X'{value.hex().upper()}'" if isinstance(value, bytes) else value
            self.assertEqual(json.loads(found[0][1]), [{"label": "p", "vertex": shown}])

    def test_constraints_mean_what_they_do_on_a_table(self) -> None:
        self.database.executescript(
            "INSERT INTO edge VALUES ('left', 7, 'down'), ('right', '7', 'down');"
            "CREATE TABLE wanted(id INTEGER); INSERT INTO wanted VALUES (7), (NULL), ('left');")
        self.database.execute("CREATE TABLE whole AS SELECT * FROM cfpq(?, ?)", (GRAMMAR, SELECT))
        for rest in ["WHERE source = 7", "WHERE source = 'nobody'", "WHERE source = NULL",
                     "WHERE source IN (7, 'left') AND target IN ('7', 'right')",
                     "WHERE target IN (SELECT id FROM wanted)", "WHERE source = 7 OR target = 7",
                     "WHERE source = 'LEFT' COLLATE NOCASE", "JOIN wanted ON source = id",
                     "WHERE source = target", "WHERE source = 7 AND source = '7'"]:
            expected = self.database.execute(f"SELECT * FROM whole {rest}").fetchall()
            self.assertCountEqual(self.rows(rest), expected, rest)

    def test_a_constraint_becomes_demand(self) -> None:
        """All pairs would be ten thousand million."""
        for rest in ("WHERE source IN (1, 2)", "WHERE target = 1 OR target = 2",
                     "JOIN (SELECT 1 AS id UNION SELECT 2) ON source = id"):
            self.assertEqual(self.rows(rest, "count(*)", "S -> a+", cycle(100000)), [(200000,)])

    def test_a_witness_is_found_only_when_it_is_read(self) -> None:
        (length, path), = self.rows("WHERE source = 'left' AND target = 'right'", "length, path")
        self.assertEqual((length, json.loads(str(path))),
                         (2, [{"label": "^down", "vertex": "root"},
                              {"label": "down", "vertex": "right"}]))
        doubling = "".join(f"N{i} -> N{i + 1} N{i + 1}\n" for i in range(40)) + "N40 -> a"
        self.assertEqual(self.rows(grammar=doubling, edges=cycle(1)), [(0, 0)])
        with self.assertRaisesRegex(sqlite3.OperationalError, "length of a walk"):
            self.rows(columns="path", grammar=doubling, edges=cycle(1))

    def test_an_interrupt_stops_the_search(self) -> None:
        """Once the last edge is read, no row comes for hours, so only the solver can notice."""
        timer = threading.Timer(0.3, self.database.interrupt)

        def note(vertex: int) -> bool:
            if vertex == 30010:
                timer.start()
            return True
        self.database.create_function("note", 1, note)
        with self.assertRaisesRegex(sqlite3.OperationalError, "interrupted"):
            self.rows(columns="max(length)", grammar="S -> S S a | S a S | a",
                      edges=cycle(30011) + " WHERE note(i)")
        self.assertEqual(set(self.rows()), ANSWER)

    def test_faults_are_sql_errors(self) -> None:
        self.database.execute("CREATE TABLE again AS SELECT 'SELECT source, target, 1 FROM again, "
                              "cfpq(''S -> a'', again.text)' AS text")
        for grammar, edges, cause in [
                ("S -> (a", SELECT, "line 1, column"), (GRAMMAR, "SELECT 1, NULL, 2", "NULL"),
                (GRAMMAR, "SELECT * FROM nil", "no such table"), (GRAMMAR, "", "one SELECT"),
                (GRAMMAR, "DELETE FROM edge RETURNING *", "one SELECT"),
                (GRAMMAR, "SELECT 1, 2 AS label, 3", "column 2 is named label"),
                (GRAMMAR, self.database.execute("SELECT * FROM again").fetchone()[0], "16 deep")]:
            with self.assertRaisesRegex(sqlite3.OperationalError, cause):
                self.rows(grammar=grammar, edges=edges)
        with self.assertRaisesRegex(sqlite3.OperationalError, "two texts"):
            self.database.execute("SELECT * FROM cfpq('S -> a')")

    def test_views_and_triggers_cannot_use_it(self) -> None:
        call = f"SELECT * FROM cfpq('S -> a', '{SELECT}')"
        self.database.executescript(
            f"CREATE VIEW seen AS {call};"
            f"CREATE TRIGGER set_off AFTER DELETE ON edge BEGIN {call}; END")
        for statement in ("SELECT * FROM seen", "DELETE FROM edge"):
            with self.assertRaisesRegex(sqlite3.OperationalError, "unsafe use"):
                self.database.execute(statement)
