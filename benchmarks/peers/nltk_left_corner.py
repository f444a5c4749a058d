"""Usage: nltk_left_corner.py GRAMMAR SENTENCES. Builds NLTK's left-corner chart for each line.

It neither counts nor lists the trees, and passes over a sentence with an unknown word.
"""

import sys
from pathlib import Path

import nltk

if __name__ == "__main__":
    grammar = nltk.CFG.fromstring(Path(sys.argv[1]).read_text(encoding="latin-1"))
    parser = nltk.parse.chart.LeftCornerChartParser(grammar)
    for line in Path(sys.argv[2]).read_text(encoding="utf-8").splitlines():
        try:
            grammar.check_coverage(line.split())
        except ValueError:
            continue
        parser.chart_parse(line.split())
