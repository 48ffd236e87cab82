"""Random distance tables of realistic size, laid out as people lay them out."""

import random
from dataclasses import dataclass

PARTS = {
    "square": lambda i, j: True,
    "lower": lambda i, j: j <= i,
    "strictly lower": lambda i, j: j < i,
    "upper": lambda i, j: j >= i,
    "strictly upper": lambda i, j: j > i,
}
SPELLINGS = {
    "whole": lambda rng, tenths: (tenths, str(tenths)),
    "mixed": lambda rng, tenths: (tenths / 10, rng.choice([f"{tenths / 10:g}", f"{tenths / 10:.1f}"])),
    "fixed": lambda rng, tenths: (tenths / 10, f"{tenths / 10:.3f}" if tenths < 10 else f"{tenths / 10:.2f}"),
    "km": lambda rng, tenths: (tenths / 10, f"{tenths / 10:g} km"),
    "clock": lambda rng, minutes: (minutes, f"{minutes // 60}:{minutes % 60:02}"),
}
LABELS = {
    "stops": lambda k: f"Stop {chr(65 + k % 26)}{'x' * (k // 26)}",
    "codes": lambda k: f"S{k + 1:02}",
    "addresses": lambda k: f"{100 + 37 * k} W {k + 2}00 S",
    "hours": lambda k: f"{6 * k}h",
}
MARGINS = ("remarks", "total column", "total row", "totals", "unnamed totals", "list", "legend", "side note", "right")


@dataclass
class Sheet:
    text: str
    labels: list[str]
    square: list[list[float]]
    recipe: tuple


def random_sheet(seed, *, part=None, sides=None, margin=None, spelling=None):
    rng = random.Random(seed)
    count = rng.choice([5, 6, 9, 12, 27, 40])
    part = part or ("square" if margin and ("total" in margin or margin == "right") else rng.choice(list(PARTS)))
    sides = sides or ("both" if margin else rng.choice(["both", "left", "top", "none"]))
    spelling = spelling or rng.choice(list(SPELLINGS))
    naming = rng.choice([name for name in LABELS if name != "hours" or spelling not in ("km", "clock")])
    labels = [str(k + 1) if sides == "none" else LABELS[naming](k) for k in range(count)]
    square, cells = [[0] * count for _ in labels], [[SPELLINGS[spelling](rng, 0)[1]] * count for _ in labels]
    amounts = [[0] * count for _ in labels]
    for i in range(count):
        for j in range(i):
            amounts[i][j] = amounts[j][i] = rng.randint(10, 140)
            for a, b in ((i, j), (j, i)):
                square[a][b], cells[a][b] = SPELLINGS[spelling](rng, amounts[i][j])
    rows = [[cell if PARTS[part](i, j) else "" for j, cell in enumerate(row)] for i, row in enumerate(cells)]
    if sides in ("both", "left"):
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    if sides in ("both", "top"):
        rows.insert(0, [rng.choice(["", "from/to"])] * (sides == "both") + labels)
    sums = [SPELLINGS[spelling](rng, total)[1] for total in (*map(sum, amounts), sum(map(sum, amounts)))]
    rows = _with_margin(rng, rows, margin, labels, sums, sides in ("both", "top"))
    rows = [["Road distances of 2024"], []] * (rng.random() < 0.3) + rows
    separator, width = rng.choice(",;\t"), max(map(len, rows))
    text = "".join(separator.join(row + [""] * (width - len(row))) + "\n" for row in rows)
    return Sheet(text, labels, square, (seed, count, part, sides, spelling, naming, margin))


def _with_margin(rng, rows, margin, labels, sums, has_header):
    def beside(heading, cells):
        return [[*row, cell] for row, cell in zip(rows, [heading] * has_header + cells, strict=True)]

    word = "Yhteensä" if margin == "unnamed totals" else rng.choice(["Total", "Sum", "All"])
    front = [word] * (len(rows[-1]) > len(labels))
    match margin:
        case "remarks":
            return beside("Remarks", ["by ferry", *(rng.choice(["", "", "closed in 2021"]) for _ in labels[1:])])
        case "total column":
            return beside(word, sums[:-1])
        case "total row":
            return [*rows, *[[]] * rng.randrange(2), [*front, *sums[:-1]]]
        case "totals" | "unnamed totals":
            return [*beside(word, sums[:-1]), [*front, *sums[:-1], rng.choice([sums[-1], ""])]]
        case "list":
            return [*rows, [], [], *([str(k + 1), label] for k, label in enumerate(labels))]
        case "legend":
            return [*rows, *([label, "a depot"] for label in labels[:3])]
        case "side note":
            return [[*row, "", *(["speed", "18"] if k == 1 else [])] for k, row in enumerate(rows)]
        case "right":
            return [[*row[1:], row[0]] for row in rows]
    return rows
