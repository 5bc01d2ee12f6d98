"""Predicts the strength of columns that were tested in laboratories, with nothing fitted.

    python examples/laboratory.py FOLDER

FOLDER holds any of these public files, which are not part of this project:

- CCFT_C+PBC.csv, RCFT_C+PBC.csv and SRC_C+PBC.csv, from Mark Denavit's Composite Column Database,
  github.com/denavit/Composite-Column-Database;
- NEES_Database__ACI_369_Rectangular_Columns.csv and NEES_Database__ACI_369_Circular_Columns.csv, the ACI 369 column
  databases of NEES, as kept in github.com/LiamPledger/Drift-Capacity-of-RC-Columns.

docs/validation.md describes the models. All work is in N and mm.
"""

import argparse
import csv
import math
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np
import rcsection as rc
from rcsection import laws, shapes

INCH, POUND, KGF = 25.4, 4.4482216152605, 9.80665
UNITS = {"mm": 1, "cm": 10, "m": 1000, "in": INCH, "ft": 12 * INCH}
UNITS |= {"mpa": 1, "kpa": 1e-3, "psi": POUND / INCH**2, "ksi": 1000 * POUND / INCH**2}
UNITS |= {"kgscm": KGF / 100, "tscm": 10 * KGF, "longton/in^2": 2240 * POUND / INCH**2}
UNITS |= {"kn": 1e3, "mn": 1e6, "lbf": POUND, "kips": 1000 * POUND, "tonne": 1000 * KGF, "longton": 2240 * POUND}
MM = rc.Units("mm", "MPa")
#: The steel ratio of a row's bars may differ from the stated one by this share.
RATIO_SLACK = 0.1

Row = dict[str, str]


class LeftOut(ValueError):
    """Why a row gets no prediction."""


def number(row: Row, name: str) -> float:
    """A cell in N and mm. Its unit is in a column of its own, or in brackets in its heading."""
    text = row.get(name, "").strip()
    if text.startswith("#"):
        return math.sqrt(4 / math.pi * rc.bar_area(text, units=MM))
    if not re.fullmatch(r"-?(\d+|\d{1,3}(,\d{3})+)?(\.\d*)?([eE][-+]?\d+)?", text) or not re.search(r"\d", text):
        raise LeftOut(f"{name} is no number")
    unit = row.get(f"{name}_units", "".join(re.findall(r"\[([a-z]+)\.?\]", name))).strip()
    if unit.startswith("ratio_"):
        return float(text) * number(row, unit.removeprefix("ratio_"))
    if unit.lower() not in UNITS and (unit or f"{name}_units" in row):
        raise LeftOut(f"the unit of {name} is unknown")
    return float(text.replace(",", "")) * UNITS.get(unit.lower(), 1)


def concrete(row: Row) -> laws.Law:
    """A parabola that starts with Ecm of EN 1992-1-1:2004, and then stays level. It has no gain from confinement."""
    fc = number(row, "fc") * (0.8 if row["fc_type"].lower().startswith("cube") else 1)
    peak = 2 * fc / (22e3 * (fc / 10) ** 0.3)
    return laws.ParabolaRectangle(fc, peak, max(peak, 0.0035))


def steel(fy: float) -> laws.Law:
    return laws.ElasticPlastic(fy, 200e3)


def limit_load(row: Row, *parts: rc.Region | rc.Bars, about_y: bool = False) -> tuple[float, float]:
    """Measured and predicted, in kN. The column is pinned, with an imperfection of L/1000 about either axis."""
    length, top = number(row, "L"), number(row, "et")
    ends = [[1, 0, e] if about_y else [1, e, 0] for e in (top, number(row, "eb") if row["eb"].strip() else top)]
    section = rc.Section(*parts, units=MM, intended=["units"])  # Some tubes are only 25 mm wide.
    measured = number(row, "Pexp")
    column = rc.Column(section, length, imperfection=length / 1000)
    return measured / 1e3, measured / 1e3 / column.check(*(measured * np.array(ends))).utilisation


def round_tube(row: Row) -> tuple[float, float]:
    outer, wall = number(row, "D"), number(row, "t")
    tube = rc.Region(shapes.Circle(outer), steel(number(row, "Fy")))
    return limit_load(row, tube, rc.Region(shapes.Circle(outer - 2 * wall), concrete(row)))


def rectangular_tube(row: Row) -> tuple[float, float]:
    (width, height), wall = sorted([number(row, "B"), number(row, "H")]), number(row, "t")
    tube = rc.Region(shapes.Rectangle(width, height), steel(number(row, "Fy")))
    core = rc.Region(shapes.Rectangle(width - 2 * wall, height - 2 * wall), concrete(row))
    return limit_load(row, tube, core, about_y=row["BendingAxis"].lower() == "weak")


def encased(row: Row) -> tuple[float, float]:
    outline = shapes.Rectangle(number(row, "B"), number(row, "H"))
    profile = shapes.I(*(number(row, name) for name in ("bf", "d", "tw", "tf")))
    parts = [rc.Region(outline, concrete(row)), rc.Region(profile, steel(number(row, "Fy")))]
    if row["config_longitudinal"] == "2x-2y":
        sizes = {"cover_to_centre": number(row, "cover"), "diameter": number(row, "db")}
        parts.append(rc.Bars.perimeter(outline, steel(number(row, "Fylr")), nx=2, ny=2, **sizes))
    elif row["config_longitudinal"] != "none":
        raise LeftOut("its layout of bars is unknown")
    return limit_load(row, *parts, about_y=row["BendingAxis"].lower() == "weak")


def nominal_moment(row: Row, outline: shapes.Shape, bars: Callable[[laws.Law], list[rc.Bars]]) -> tuple[float, float]:
    """Measured and predicted, in kNm: the peak shear times the span, and the moment by ACI 318's block."""
    fc = number(row, "f'c [psi]")
    block = laws.StressBlock(0.85 * fc, min(max(0.85 - 0.05 * (fc - 28) / 7, 0.65), 0.85), 0.003)
    layout = bars(steel(number(row, "fy (longi. reinf.) [psi]")))
    section = rc.Section(rc.Region(outline, block), *layout, intended=["overlap", "protrusion"])
    if abs(section.steel_area / section.gross_properties().area / number(row, "pL (longi. reinf.)") - 1) > RATIO_SLACK:
        raise LeftOut("its bars contradict its stated steel ratio")
    measured = number(row, "Maximum lateral load (primary) (Vmax1) [kips]") * number(row, "a [in.]")
    return measured / 1e6, section.capacity(number(row, "Axial load(P) [kips]"), moment_angle=0).mx / 1e6


def rectangular_column(row: Row) -> tuple[float, float]:
    width, height = number(row, "Section width (b) [in.]"), number(row, "Section depth (h) [in.]")
    x, y = number(row, "d2 [in.]") - width / 2, number(row, "d1 [in.]") - height / 2
    first, second, middle = (number(row, "Bar dia. [in.]" + "'" * index) for index in range(3))
    levels = np.linspace(-y, y, int(number(row, "Longi. bars in middle layers (parl.)")) + 2)[1:-1]
    layers = [(y, "Longi. bars along first face (perp.)", first), (-y, "Longi. bars along second face (perp.)", second)]
    layers += [(level, "Longi. bars in middle layers(perp.)", middle) for level in levels]

    def bars(law: laws.Law) -> list[rc.Bars]:
        counted = [(level, int(number(row, name)), size) for level, name, size in layers]
        return [rc.Bars.row((-x, at), (x, at), law, count=n, diameter=size) for at, n, size in counted if n]

    return nominal_moment(row, shapes.Rectangle(width, height), bars)


def round_column(row: Row) -> tuple[float, float]:
    outer, size = number(row, "Section diameter D [in.]"), number(row, "Bar dia. [in.]")
    radius = outer / 2 - number(row, "Clear Cover cc [in.]") - number(row, "Trans. bar dia. [in.]") - size / 2
    layout = {"count": int(number(row, "No.of bars")), "diameter": size, "start_angle": number(row, "Angle")}
    return nominal_moment(row, shapes.Circle(outer), lambda law: [rc.Bars.ring(radius, law, **layout)])


SETS = {
    "Round filled tubes": ("CCFT_C+PBC.csv", round_tube, "kN"),
    "Rectangular filled tubes": ("RCFT_C+PBC.csv", rectangular_tube, "kN"),
    "Encased steel": ("SRC_C+PBC.csv", encased, "kN"),
    "Rectangular reinforced concrete": ("NEES_Database__ACI_369_Rectangular_Columns.csv", rectangular_column, "kNm"),
    "Round reinforced concrete": ("NEES_Database__ACI_369_Circular_Columns.csv", round_column, "kNm"),
}


def rows_of(path: Path) -> list[Row]:
    """A heading that is repeated gets a ' for each time before. NEES describes its columns above a DATASTART."""
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        head, *rows = [row for row in csv.reader(file) if any(row)] or [[]]
    head = [" ".join(name.removesuffix("[degrees]").split()) for name in head]
    names = [name + "'" * head[:index].count(name) for index, name in enumerate(head)]
    start = next((index + 1 for index, row in enumerate(rows) if row[0] == "DATASTART"), 0)
    return [dict.fromkeys(names, "") | dict(zip(names, row, strict=False)) for row in rows[start:]]


def predicted(path: Path, model: Callable[[Row], tuple[float, float]]) -> tuple[np.ndarray, Counter[str]]:
    """Rows of measured and predicted strength, and the count of each reason for leaving a specimen out."""
    pairs, reasons = [], Counter[str]()
    for row in rows_of(path):
        try:
            pair = model(row)
            if not all(0 < each < math.inf for each in pair):
                raise LeftOut("it has no measured strength" if pair[0] <= 0 else "the model has no answer")
            pairs.append(pair)
        except KeyError as error:
            reasons[f"the file has no column {error}"] += 1
        except ValueError as error:
            reasons[re.sub(r"-?\d[\d.]*", "#", str(error)) if type(error) is not LeftOut else str(error)] += 1
    return np.reshape(pairs, (-1, 2)), reasons


def plot(results: dict[str, np.ndarray], path: Path) -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(2, 3, figsize=(11, 7), layout="constrained")
    for ax in axes.flat[len(results) :]:
        ax.remove()
    for ax, (name, pairs) in zip(axes.flat, results.items(), strict=False):
        ax.loglog(pairs[:, 1], pairs[:, 0], ".", markersize=3, alpha=0.6)
        ax.plot(*[[pairs.min(), pairs.max()]] * 2, color="black", linewidth=0.7)
        ax.set(title=name, xlabel=f"predicted [{SETS[name][2]}]", ylabel=f"measured [{SETS[name][2]}]")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, default=Path("laboratory.png"))
    options = parser.parse_args()
    if not any((options.folder / file).is_file() for file, *_ in SETS.values()):
        parser.error(f"{options.folder} has none of the files: see --help")
    results, notes = {}, []
    print("| Specimens | Predicted | Left out | Mean | CoV | Below 1 |\n|---|---|---|---|---|---|")
    for name, (file, model, _) in SETS.items():
        if not (options.folder / file).is_file():
            notes.append(f"{name}: there is no file {file}")
            continue
        pairs, reasons = predicted(options.folder / file, model)
        notes += [f"{name}: {count} left out: {reason}" for reason, count in reasons.most_common()]
        figures = "| |"
        if len(pairs):
            results[name], ratio = pairs, pairs[:, 0] / pairs[:, 1]
            figures = f"{ratio.mean():.3f} | {ratio.std() / ratio.mean():.3f} | {np.mean(ratio < 1):.0%}"
        print(f"| {name} | {len(pairs):,} | {reasons.total()} | {figures} |")
    print("", *notes, sep="\n")
    if results:
        plot(results, options.plot)


if __name__ == "__main__":
    main()
