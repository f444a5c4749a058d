"""Usage: lark_earley.py GRAMMAR.lark INPUT. Builds the whole forest with Lark's Earley parser."""

import sys
from pathlib import Path

import lark

if __name__ == "__main__":
    grammar, text = (Path(name).read_text(encoding="utf-8") for name in sys.argv[1:])
    lark.Lark(grammar, parser="earley", lexer="basic", ambiguity="forest").parse(text)
