"""Writes a grammar for Bison and flex, and builds the program."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .notation import Body, Grammar, read_grammar

SUPPORT = Path(__file__).resolve().parent.parent / "peers"


@dataclass(frozen=True)
class Variant:
    """With `typedefs`, the grammar is examples/c.cfg and the lexer tells types from other names."""

    tree: bool = True
    glr: bool = False
    typedefs: bool = False


def with_type_names(grammar: Grammar) -> Grammar:
    """The usual yacc grammar of C: TYPE_NAME is a token, and may be declared anew."""
    needs_plain_name = {"Primary", "Names", "OldDefinition"}
    rules: dict[str, list[Body]] = {}
    for head, bodies in grammar.rules.items():
        rules[head] = [] if head == "TypedefName" else list(bodies)
        if head not in needs_plain_name:
            rules[head] += [
                tuple("TYPE_NAME" if symbol == "NAME" else symbol for symbol in body)
                for body in bodies
                if "NAME" in body
            ]
    return Grammar(rules, grammar.patterns, grammar.skips)


def typedef_action(head: str, body: Body) -> str:
    """A value's note is the name that it declares, or whether it holds `typedef`."""

    def note_of(*symbols: str) -> str:
        notes = [f"NOTE(${i})" for i, symbol in enumerate(body, 1) if symbol in symbols]
        return " | ".join(notes) or "0"

    if head == "InitDeclarators":
        return f"declare({note_of('InitDeclarator')}, NOTE($0));"
    if head == "StorageClass":
        note = str(int(body == ('"typedef"',)))
    elif head in ("Specifiers", "PlainSpecifiers", "NamedSpecifiers", "Modifiers", "Modifier"):
        note = note_of("PlainSpecifiers", "NamedSpecifiers", "Modifiers", "Modifier",
                       "StorageClass")
    elif head in ("InitDeclarator", "Declarator", "Direct"):
        note = note_of("NAME", "TYPE_NAME", "Declarator", "Direct")
    else:
        return ""
    return f"SET_NOTE($$, {note});"


def rule_text(head: str, number: int, body: Body, variant: Variant) -> str:
    action = ""
    if variant.tree:
        action = f"$$ = node_new({number}, {len(body)});"
        action += "".join(f" $$->children[{i}] = ${i + 1};" for i in range(len(body)))
    if variant.typedefs:
        action += typedef_action(head, body)
    # The prefix keeps a rule's name apart from the macros of flex.
    symbols = " ".join(s if s[0] == '"' else "P_" + s for s in body) or "%empty"
    merge = " %merge <node_merge>" if variant.glr else ""
    return f"P_{head}: {symbols}{merge}{f' {{ {action} }}' if action else ''};"


def parser_text(grammar: Grammar, variant: Variant) -> str:
    lines = ['%code requires {\n#include "tree.h"\n#include "typedefs.h"\n}']
    lines += ["%define api.value.type {Value}"] + ["%glr-parser"] * variant.glr
    lines += [f"%token L{i} {literal}" for i, literal in enumerate(grammar.literals())]
    lines += [f"%token P_{name}" for name in [*grammar.patterns, "TYPE_NAME"]]
    lines.append("%%")
    for number, (head, bodies) in enumerate(grammar.rules.items()):
        lines += [rule_text(head, number, body, variant) for body in bodies]
    return "\n".join(lines) + "\n"


def flex_pattern(pattern: str) -> str:
    """Outside a class, flex gives a quote a meaning of its own."""
    piece = r'\\.|\[(?:\\.|[^\]\\])*\]|"'
    return re.sub(piece, lambda found: '\\"' if found[0] == '"' else found[0], pattern)


def lexer_text(grammar: Grammar, variant: Variant) -> str:
    actions = {literal: f"TOKEN(L{i});" for i, literal in enumerate(grammar.literals())}
    if variant.typedefs:
        actions['"{"'] = "scope_open(); " + actions['"{"']
        actions['"}"'] = "scope_close(); " + actions['"}"']
    for name, pattern in grammar.patterns.items():
        looked_up = variant.typedefs and name == "NAME"
        actions[flex_pattern(pattern)] = "NAME_TOKEN();" if looked_up else f"TOKEN(P_{name});"
    actions |= {flex_pattern(skip): "" for skip in grammar.skips or [r"[ \t\r\n]+"]}
    actions[r".|\n"] = "return YYUNDEF;"
    lines = ["%option noyywrap noinput nounput never-interactive 8bit"]
    lines += ['%{\n#include "parser.h"\n%}', "%%"]
    lines += [f"{pattern} {{ {action} }}" for pattern, action in actions.items()]
    return "\n".join(lines) + "\n"


def build(grammar_path: Path, variant: Variant, program: Path) -> Path:
    """Compiles lexer, parser and support as one unit, so that the compiler may inline them."""
    grammar = read_grammar(grammar_path)
    if variant.typedefs:
        grammar = with_type_names(grammar)
    folder = program.with_name(program.name + ".source")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "parser.y").write_text(parser_text(grammar, variant))
    (folder / "lexer.l").write_text(lexer_text(grammar, variant))
    for command in (
        ["bison", "-Wnone", "--report=state", "--header=parser.h", "-o", "parser.c", "parser.y"],
        ["flex", "-Cf", "-o", "lexer.c", "lexer.l"],
        ["cc", "-O2", f"-DBUILD_TREE={int(variant.tree)}", "-I.", f"-I{SUPPORT}", "-include",
         "parser.c", "-include", "lexer.c", "-o", str(program), str(SUPPORT / "main.c")],
    ):
        subprocess.run(command, cwd=folder, check=True)
    return program
