"""Makes the texts that the benchmarks parse. The same seed gives the same text."""

import json
import random
import subprocess
from collections.abc import Callable
from pathlib import Path

WORDS = """
alder ash aspen beech birch bracken bramble briar broom cedar cherry copse elder elm fern field
gorse grove hawthorn hazel heath hedge holly ivy juniper larch lime maple meadow moss nettle oak
pine poplar reed rowan sedge sloe spruce thorn willow yew the a of in and with under near
épine Föhre
""".split()

# Each is a translation unit: the macro that asks for the implementation, and the file.
C_SOURCES = [
    ("DUKTAPE", "/usr/share/duktape/duktape.c"),
    ("STB_IMAGE_IMPLEMENTATION", "/usr/include/stb/stb_image.h"),
    ("STB_IMAGE_WRITE_IMPLEMENTATION", "/usr/include/stb/stb_image_write.h"),
    ("STB_TRUETYPE_IMPLEMENTATION", "/usr/include/stb/stb_truetype.h"),
    ("STB_VORBIS", "/usr/include/stb/stb_vorbis.h"),
    ("STB_DS_IMPLEMENTATION", "/usr/include/stb/stb_ds.h"),
    ("STB_SPRINTF_IMPLEMENTATION", "/usr/include/stb/stb_sprintf.h"),
    ("STB_RECT_PACK_IMPLEMENTATION", "/usr/include/stb/stb_rect_pack.h"),
    ("STB_C_LEXER_IMPLEMENTATION", "/usr/include/stb/stb_c_lexer.h"),
    ("STB_HERRINGBONE_WANG_TILE_IMPLEMENTATION", "/usr/include/stb/stb_herringbone_wang_tile.h"),
]


def phrase(chance: random.Random, least: int, most: int) -> str:
    return " ".join(chance.choices(WORDS, k=chance.randint(least, most)))


def record(chance: random.Random) -> object:
    """What a web service might return: names, prose, numbers, flags and short lists."""
    return {
        "id": chance.randrange(10**9),
        "name": phrase(chance, 1, 3),
        "active": chance.random() < 0.7,
        "score": round(chance.uniform(0, 100), 2),
        "parent": chance.choice([None, chance.randrange(10**6)]),
        "tags": chance.choices(WORDS, k=chance.randint(0, 5)),
        "place": {"lat": round(chance.uniform(-90, 90), 5),
                  "lon": round(chance.uniform(-180, 180), 5)},
        "note": phrase(chance, 2, 12) + chance.choice(["", "", "", "\n", ' "sic"']),
        "visits": [{"day": chance.randint(1, 365), "count": chance.randint(0, 500)}
                   for _ in range(chance.randint(0, 3))],
    }


def dense_record(chance: random.Random) -> object:
    """Short keys and small numbers: about two bytes a token."""
    points = [[chance.randrange(1000), chance.randrange(100)] for _ in range(chance.randint(1, 8))]
    return {"i": chance.randrange(10**5), "p": points, "v": chance.random() < 0.5}


def fill(size: int, separator: str, piece: Callable[[], str]) -> str:
    pieces = []
    while size > 0:
        pieces.append(piece())
        size -= len(pieces[-1].encode()) + len(separator)
    return separator.join(pieces)


def json_records(size: int) -> str:
    chance = random.Random(1)
    records = fill(size, ",\n", lambda: json.dumps(record(chance), indent=2, ensure_ascii=False))
    return f"[\n{records}\n]\n"


def json_dense(size: int) -> str:
    chance = random.Random(2)
    return f"[{fill(size, ',', lambda: json.dumps(dense_record(chance), separators=(',', ':')))}]"


def preprocess(macro: str, path: str) -> str:
    command = ["cc", "-E", "-P", "-x", "c", f"-D{macro}", path]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def real_c(size: int) -> str:
    """Translation units in turn, without line markers, until there are `size` bytes."""
    units = [preprocess(*source) for source in C_SOURCES]
    text = "".join(units)
    while len(text) < size:
        text += units[0]
        units.append(units.pop(0))
    return text


def word_list(size: int) -> str:
    chance = random.Random(3)
    block = ",".join(chance.choices([word for word in WORDS if word.isascii()], k=1000))
    return ",".join([block] * (size // (len(block) + 1)))


def expression(size: int) -> str:
    """One expression with seven operators at four levels, and brackets up to eight deep."""
    chance = random.Random(4)
    operators = [" + ", " - ", " * ", " / "] * 3 + [" ^ ", " < ", " == "]
    depth = 0

    def operand() -> str:
        nonlocal depth
        opens = depth < 8 and chance.random() < 0.15
        closes = depth > 0 and chance.random() < 0.25
        depth += opens - closes
        return "(" * opens + str(chance.randrange(1000)) + ")" * closes + chance.choice(operators)

    return fill(size, "", operand) + "0" + ")" * depth + "\n"


def sum_of(operators: int) -> str:
    return "+".join("a" * (operators + 1))


def atis_sentences(data: Path) -> list[tuple[str, str]]:
    """Each sentence's published count of trees, and its text."""
    lines = (data / "atis/atis_sentences.txt").read_text(encoding="latin-1").splitlines()
    pairs = (line.split(" : ", 1) for line in lines if line[:1].isdigit())
    return [(count, sentence) for count, sentence in pairs]
