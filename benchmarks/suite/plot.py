"""Draws log-log plots as SVG, with gnuplot."""

import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

Series = Mapping[str, Sequence[tuple[float, float]]]

COLOURS = ["#1b7837", "#d95f02", "#7570b3", "#e7298a", "#1f78b4", "#8c6d31", "#555555"]


def quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def log_log(path: Path, title: str, x_label: str, y_label: str, series: Series) -> None:
    """Each series keeps its colour, whether or not those before it have points."""
    drawn = [(i, name, points) for i, (name, points) in enumerate(series.items()) if points]
    lines = [
        "set terminal svg size 720,400 font 'sans-serif,13' noenhanced background 'white'",
        f"set title {quoted(title)}; set xlabel {quoted(x_label)}; set ylabel {quoted(y_label)}",
        "set logscale xy; set format xy '%g'; set grid lc '#cccccc'; set autoscale xfix",
        "set key outside right top Left reverse",
        "plot " + ", ".join(
            f"'-' with linespoints lw 2 pt {5 + 2 * (i % 5)} ps 0.6 "
            f"lc '{COLOURS[i % len(COLOURS)]}' title {quoted(name)}" for i, name, _ in drawn),
    ]
    for _, _, points in drawn:
        lines += [f"{x} {y}" for x, y in points] + ["e"]
    done = subprocess.run(["gnuplot"], input="\n".join(lines), check=True, stdout=subprocess.PIPE,
                          text=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(done.stdout, encoding="utf-8")
