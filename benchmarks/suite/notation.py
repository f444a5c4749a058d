"""Reads the part of Thicket's notation that the benchmarks' grammars use, as plain rules.

The peers' grammars are made from these rules, so that a peer and Thicket never drift apart.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

Body = tuple[str, ...]

PIECE = re.compile(r'#.*|"[^"]+"|/(?:\\.|[^/\\\n])+/|%?\w+|->|[=|()?*]')


@dataclass
class Grammar:
    """A literal keeps its quotes, which tell it from a name. The first rule's head is the start."""

    rules: dict[str, list[Body]] = field(default_factory=dict)
    patterns: dict[str, str] = field(default_factory=dict)
    skips: list[str] = field(default_factory=list)

    def literals(self) -> list[str]:
        bodies = (body for bodies in self.rules.values() for body in bodies)
        return sorted({symbol for body in bodies for symbol in body if symbol.startswith('"')})


class Reader:
    """Multiplies out options and choices, and turns `X (Y)*` into a left-recursive list."""

    def __init__(self, text: str) -> None:
        self.grammar = Grammar()
        self.pieces: list[str] = []
        for line in text.splitlines():
            pieces = [piece for piece in PIECE.findall(line) if not piece.startswith("#")]
            if pieces[:1] == ["%skip"]:
                self.grammar.skips.append(pieces[1][1:-1])
            elif pieces[1:2] == ["="]:
                self.grammar.patterns[pieces[0]] = pieces[2][1:-1]
            elif not line.startswith("%"):
                self.pieces += pieces
        self.at = 0

    def peek(self, ahead: int = 0) -> str:
        return self.pieces[self.at + ahead] if self.at + ahead < len(self.pieces) else ""

    def take(self, piece: str) -> bool:
        found = self.peek() == piece
        self.at += found
        return found

    def read(self) -> Grammar:
        while head := self.peek():
            self.at += 2
            self.grammar.rules.setdefault(head, []).extend(self.choice())
        return self.grammar

    def choice(self) -> list[Body]:
        bodies = self.sequence()
        while self.take("|"):
            bodies += self.sequence()
        return list(dict.fromkeys(bodies))

    def sequence(self) -> list[Body]:
        factors: list[list[Body]] = []
        while self.peek() not in ("", "|", ")") and self.peek(1) != "->":
            factor = self.atom()
            if self.take("*"):
                name = f"List{len(self.grammar.rules)}"
                first = factors.pop() if factors else [()]
                self.grammar.rules[name] = first + [(name, *body) for body in factor]
                factor = [(name,)]
            factors.append([(), *factor] if self.take("?") else factor)
        bodies: list[Body] = [()]
        for factor in factors:
            bodies = [body + more for body in bodies for more in factor]
        return bodies

    def atom(self) -> list[Body]:
        if self.take("("):
            bodies = self.choice()
            self.take(")")
            return bodies
        self.at += 1
        return [(self.pieces[self.at - 1],)]


def read_grammar(path: Path) -> Grammar:
    return Reader(path.read_text(encoding="utf-8")).read()
