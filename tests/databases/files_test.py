"""RDF, CSV, Neo4j and DOT files."""
import csv
import gzip
import io
import shutil
import subprocess
from xml.sax.saxutils import escape

from support import (ANSWER, BUILD, DATA, EDGES, LEAVES, RDF_ANSWER, SPACE, QueryTest, as_ntriples,
                     need_connector, need_program)

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"


def as_xml(body: str, prologue: str = '<?xml version="1.0"?>') -> str:
    return f'{prologue}\n<rdf:RDF xmlns:rdf="{RDF}" xmlns:ex="{SPACE}">\n{body}</rdf:RDF>\n'


def as_csv(rows: list[tuple[str, ...]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue()


class Rdf(QueryTest):
    def setUp(self) -> None:
        super().setUp()
        need_connector("turtle")
        need_connector("rdfxml")

    def test_every_syntax_gives_one_answer(self) -> None:
        triples = as_ntriples(EDGES)
        turtle = f"@prefix ex: <{SPACE}> .\n" + triples.replace(f"<{SPACE}down>", "ex:down")
        xml = as_xml("".join(
            f'<rdf:Description rdf:about="{SPACE}{u}"><ex:{label}'
            + (f">{escape(v)}</ex:{label}>" if v in LEAVES else f' rdf:resource="{SPACE}{v}"/>')
            + "</rdf:Description>\n" for u, v, label in EDGES))
        files: dict[str, str | bytes] = {
            "a.nt": triples, "a.ttl": turtle, "turtle.owl": turtle, "turtle": turtle, "nt": triples,
            "a.nq": triples.replace(" .\n", " <urn:g> .\n"), "a.trig": f"<urn:g> {{ {triples} }}",
            "a.rdf": xml, "xml": xml, "a.rdf.gz": gzip.compress(xml.encode()),
            "a.ttl.gz": gzip.compress(turtle.encode()), "wide.ttl": turtle.encode("utf-16"),
            "wide.rdf": xml.encode("utf-16")}
        for name, content in files.items():
            with self.subTest(name):
                self.assertEqual(self.pairs(self.write(name, content)), RDF_ANSWER)
        for name in ("a.ttl", "a.rdf"):
            self.assertEqual(self.pairs(name, "--from", "ex:left", "--to", "right",
                                        grammar="S -> ^ex:down ex:down"),
                             {(SPACE + "left", SPACE + "right")})

    def test_graphs_literals_and_blank_nodes(self) -> None:
        self.write("a.trig", f"""@prefix : <{SPACE}> .
            :g {{ :a :p "x"@EN, "y"^^<http://www.w3.org/2001/XMLSchema#string>, "z"^^:t, _:n }}
            :h {{ :a :p :b }}""")
        self.assertEqual(self.pairs("a.trig", "--named-graph", SPACE + "g", grammar="S -> p"),
                         {(SPACE + "a", v) for v in ('"x"@en', '"y"', f'"z"^^<{SPACE}t>', "_:n")})
        for name in (":h", f"<{SPACE}h>"):
            self.assertEqual(self.pairs("a.trig", "--named-graph", name, grammar="S -> p"),
                             {(SPACE + "a", SPACE + "b")})
        self.assertIn(f"is in --named-graph :i; the file's first named graph is {SPACE}g",
                      self.start("a.trig", "--named-graph", ":i").communicate()[1])

    def test_faults_name_their_line(self) -> None:
        good = as_ntriples(EDGES[:2])
        cases: list[tuple[str, str | bytes, str]] = [
            ("a.ttl", good + "<urn:a> <urn:b> .\n" + good, "a.ttl:3:1: error"),
            ("a.nt", good + "<urn:a> <urn:b> <urn:", "a.nt:3:1: error"),
            ("a.nq", good + "stray words\n" + good, "a.nq:3:1: error"),
            ("b.ttl", good + "no:a no:b no:c .\n", "b.ttl:3:1: error: the prefix"),
            ("a.rdf", as_xml("<rdf:Description>\n"), "a.rdf:4:1: error"),
            ("b.rdf", as_xml("")[:-5], "b.rdf"),
            ("c.rdf.gz", gzip.compress(as_xml("").encode())[:-3], "cannot read"),
            ("c.ttl", good + "_:B1 <urn:p> _:b1 .\n", "c.ttl:3:1: error: blank nodes"),
            ("a.dot", 'digraph { "%x" -> b [label=up] }', "Graphviz renames"),
            ("d.ttl", good + "\ufeff" + good, "the line holds a byte-order mark"),
            ("d.nt", good + "\ufeff" + good, "the line holds a byte-order mark"),
            ("e.nq", good + "\x1a", "the line holds a Ctrl-Z"),
            ("e.ttl", good + "\x1a", "the line holds a Ctrl-Z"),
            ("a.graphml", '<?xml version="1.0"?>\n<graphml xmlns="urn:g"/>', "is GraphML"),
            ("a.owl", '<?xml version="1.0"?>\n<Ontology xmlns="urn:o"/>', "OWL/XML")]
        for name, content, cause in cases:
            with self.subTest(name):
                self.write(name, content)
                self.assert_fails(self.start(name), cause)

    def test_deep_nesting_is_a_limit(self) -> None:
        self.write("a.ttl", "<urn:a> <urn:p> " + "[ <urn:p> " * 300000)
        self.assert_fails(self.start("a.ttl"), "nest too deep", status=3)

    def test_external_entities_are_not_read(self) -> None:
        entity = f'<!DOCTYPE rdf:RDF [<!ENTITY e SYSTEM "{self.write("other", "sesame")}">]>'
        self.write("a.rdf", as_xml("<rdf:Description><ex:p>[&e;]</ex:p></rdf:Description>", entity))
        self.assertEqual({v for _, v in self.pairs("a.rdf", grammar="S -> p")}, {'"[]"'})

    def test_public_ontologies_give_their_counts(self) -> None:
        need_program("rapper")
        if not DATA.exists():
            self.skipTest("no reference data")
        lines = (DATA / "graphs" / "expected.tsv").read_text().splitlines()
        rows = [line.split("\t") for line in lines if "\trdf/" in line]
        self.assertEqual(len(rows), 12)
        for query, graph, count in rows:
            paths = [str(DATA / "graphs" / graph)]
            for syntax, name in (("turtle", "a.ttl"), ("ntriples", "a.nt")):
                command = ["rapper", "-q", "-f", "noNet=1", "-i", "rdfxml", "-o", syntax, paths[0]]
                paths.append(self.write(name, subprocess.check_output(command)))
            for path in paths:
                with self.subTest(f"{query} {graph} {path}"):
                    process = self.start(path, "--count",
                                         grammar=(DATA / "queries" / query).read_text())
                    self.assertEqual(process.communicate()[0], count + "\n")


class Tables(QueryTest):
    def setUp(self) -> None:
        super().setUp()
        need_connector("csv")

    def test_every_dialect_gives_one_answer(self) -> None:
        plain = as_csv([("source", "target", "label"), *EDGES])
        files: list[str | bytes] = [
            plain, as_csv(list(EDGES)), plain.encode("utf-8-sig"), plain.encode("utf-16"),
            plain + "\x1a", plain.rstrip() + "\x1a", "#edges\n# a,b,down\n" + plain,
            "".join("\ufeff" + as_csv([("source", "target", "label"), edge]) for edge in EDGES),
            "sep=;\r\n" + as_csv([("Edges",), (), ("From", "To", "Type"), *EDGES, ("", "")], ";"),
            as_csv([(":START_ID", "type", ":END_ID", ":TYPE"),
                    *((u, "a property", v, label) for u, v, label in EDGES)]),
            as_csv([("_id", "_labels", "_start", "_end", "_type"), ("root", ":Node", "", "", ""),
                    *(("", "", *edge) for edge in EDGES)])]
        for content in files:
            with self.subTest(content[:40]):
                self.assertEqual(self.pairs(self.write("a.csv", content)), ANSWER)
        self.write("b", as_csv([("how", "kid", "mum"), *(edge[::-1] for edge in EDGES)], "\t"))
        self.assertEqual(self.pairs("b", "--graph-format", "csv", "--columns", "mum,kid,how"),
                         ANSWER)
        self.assertEqual(self.pairs(self.write("c.csv", "1 2 down\n")), {("2", "2")})

    def test_a_first_row_that_is_taken_for_a_comment_is_named(self) -> None:
        self.assertIn("a.csv:1:1: warning: this line is a comment",
                      self.start(self.write("a.csv", "#a,b,down\nb,c,down\n")).communicate()[1])

    def test_the_csv_output_reads_back(self) -> None:
        output = self.output(self.write("a.csv", as_csv(list(EDGES))), "--format", "csv")
        self.assertEqual({(row["source"], row["target"])
                          for row in csv.DictReader(io.StringIO(output))}, ANSWER)

    def test_faults_name_their_line(self) -> None:
        cases: list[tuple[str | bytes, str]] = [
            ('a,"b\r\nb",down\r\na,b\r\n', "a.csv:3:1: error: this line has no"),
            ('a,b,down\na,5" disk,down\n', "a.csv:2:1: error: a quote stands"),
            ('a,b,down\na,"b,down\n\n', "a.csv:2:1: error: a quote in this"),
            (b"a,b,down\n\xe9,b,down\n", "a.csv:2:1: error: byte 0xE9")]
        for content, cause in cases:
            self.write("a.csv", content)
            self.assert_fails(self.start("a.csv"), cause)

    def test_a_missing_connector_is_named(self) -> None:
        alone = shutil.copy(BUILD / "thicket", self.folder)
        result = subprocess.run([alone, "query", self.write("g.cfg", "S -> a"),
                                 self.write("a.csv", "1,2,a\n")], capture_output=True, text=True)
        self.assertEqual(result.returncode, 2)
        self.assertIn("lacks the csv connector; install libcsv", result.stderr)


class Dot(QueryTest):
    def setUp(self) -> None:
        super().setUp()
        need_connector("dot")

    def test_the_graph_gives_its_answer(self) -> None:
        def quoted(name: str) -> str:
            return '"' + name.replace('"', '\\"') + '"'
        lines = "".join(f"{quoted(u)} -> {quoted(v)} [label={label}]\n" for u, v, label in EDGES)
        self.assertEqual(self.pairs(self.write("a", f"digraph g {{\n{lines}}}")), ANSWER)
        self.write("b", f"// one\n/* two\n */ digraph {{\n{lines}}}\n\x1a")
        self.assertEqual(self.pairs("b"), ANSWER)

    def test_undirected_edges_indices_and_lone_vertices(self) -> None:
        self.write("a.gv", "graph { edge [label=p]; a -- b [index=1]; b -- c [index=2]; lone }")
        self.assertEqual(self.pairs("a.gv", grammar="S -> (p[k] p[k])?"),
                         {(v, v) for v in ("a", "b", "c", "lone")})
        self.assertIn(("c", "b"), self.pairs("a.gv", grammar="S -> p"))

    def test_faults(self) -> None:
        self.assert_fails(self.start(self.write("a.dot", "digraph { a -> b }")), "has no label")
        self.assert_fails(self.start(self.write("a.dot", "digraph {\n a -> ; }")), "a.dot:2:1: ")
        self.assert_fails(self.start(self.write("a.dot", "digraph {} digraph { a")), "syntax error")
