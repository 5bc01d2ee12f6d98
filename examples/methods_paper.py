"""The figures and the table of a paper that compares closed forms with fibre meshes.

    python examples/methods_paper.py [--quick] [--out FOLDER]

It writes methods.csv with every mesh, a figure of error against time and one against the count of fibres, and prints
how much slower than the closed form the quickest mesh is that keeps within each error. Run nothing else meanwhile.
"""

import argparse
import csv
import itertools
import math
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import rcsection as rc
from rcsection import Bars, Fibres, laws, shapes
from rich.progress import track

STEEL = laws.ElasticPlastic(435, 200e3)
LAWS = {
    "parabola": laws.ParabolaRectangle(20),
    "Sargin": laws.Sargin(20, 0.0022, 0.0035, 2.3),
    "block": laws.StressBlock(20, 0.8, 0.0035),
    "Mander": laws.Mander(20, 22e3, 0.008, pressure=1),
}
#: Each outline, with the spacing and the diameter of its bars.
OUTLINES = {
    "rectangle": (shapes.Rectangle(400, 600), 170, 20),
    "circle": (shapes.Circle(600), 135, 20),
    "T": (shapes.T(1500, 700, web=300, flange=200), 200, 20),
    "wall": (shapes.Rectangle(200, 6000), 200, 16),
    "hollow pier": (shapes.Box(4000, 2400, web=400, flange=400), 200, 25),
}
TOLERANCES = 1e-2, 1e-3, 1e-4


def meshes(name: str, sizes: list[int]) -> dict[str, list[Fibres]]:
    """Each kind, with about size*size fibres."""
    kinds = {
        "grid": [Fibres(size, size) for size in sizes],
        "grid, 2 x 2 Gauss": [Fibres(size // 2, size // 2, order=2) for size in sizes],
        "triangles": [Fibres.triangles(size * size) for size in sizes if size <= 256],
    }
    return kinds | ({"polar": [Fibres.polar(size // 2, 2 * size) for size in sizes]} if name == "circle" else {})


def compared(name: str, law: str, sizes: list[int]) -> dict[str, rc.Comparison]:
    outline, spacing, diameter = OUTLINES[name]
    bars = Bars.along(outline, STEEL, cover_to_centre=50, spacing=spacing, diameter=diameter)
    section = rc.Section(rc.Region(outline, LAWS[law]), bars)
    return {kind: rc.compare(section, each) for kind, each in meshes(name, sizes).items()}


def slowdown(results: dict[str, rc.Comparison], tolerance: float) -> float:
    """The time of the quickest kind's coarsest sufficient mesh, over that of the closed form; infinite if none is."""
    exact = min(result.exact_seconds for result in results.values())
    sufficient = ((result, result.coarsest(tolerance)) for result in results.values())
    return min((each.seconds[each.meshes.index(mesh)] / exact for each, mesh in sufficient if mesh), default=math.inf)


def draw(found: dict[tuple[str, str], dict[str, rc.Comparison]], across: str, label: str, path: Path) -> None:
    names, used = (list(dict.fromkeys(each)) for each in zip(*found, strict=True))
    size = 2.6 * len(names), 2.2 * len(used) + 0.6
    figure, axes = plt.subplots(len(used), len(names), figsize=size, sharex=True, sharey=True, squeeze=False)
    for (name, law), results in found.items():
        ax = axes[used.index(law), names.index(name)]
        for kind, result in results.items():
            ax.loglog(result.table()[across], result.error, ".-", linewidth=1, label=kind)
        ax.set_title(f"{name}, {law}", size=9)
        ax.grid(alpha=0.3)
    max(axes.flat, key=lambda ax: len(ax.lines)).legend(fontsize=7)
    figure.supxlabel(label)
    figure.supylabel("largest error in capacity / largest moment")
    figure.tight_layout()
    figure.savefig(path, dpi=75)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="a few sections and coarse meshes, for a first look")
    parser.add_argument("--out", type=Path, default=Path("methods"))
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    found = {}
    chosen = (["rectangle", "circle"], ["parabola", "block"]) if options.quick else (OUTLINES, LAWS)
    for name, law in track(list(itertools.product(*chosen)), "sections"):
        # Laws that soften take more steps, and a fibre of Mander's takes twenty times as long.
        finest = 8 if options.quick else {"Mander": 90, "Sargin": 256}.get(law, 362)
        sizes = [size for size in (4, 8, 12, 16, 22, 32, 46, 64, 90, 128, 182, 256, 362) if size <= finest]
        found[name, law] = compared(name, law, sizes)
    with (options.out / "methods.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        for index, ((name, law), results) in enumerate(found.items()):
            tables = [result.table() for result in results.values()]
            writer.writerows([["section", "law", *tables[0]]] if index == 0 else [])
            writer.writerows([name, law, *row] for table in tables for row in zip(*table.values(), strict=True))
    draw(found, "time_over_exact", "time / time of the closed form", options.out / "error_against_time.png")
    draw(found, "fibres", "fibres", options.out / "error_against_fibres.png")
    print("| Section | Law |", " | ".join(f"{100 * each:g}%" for each in TOLERANCES), "| Order of the grid |")
    print("|---" * (3 + len(TOLERANCES)) + "|")
    for (name, law), results in found.items():
        most = max(np.max(result.table()["time_over_exact"]) for result in results.values())
        ratios = [slowdown(results, each) for each in TOLERANCES]
        cells = (f"{'over ' if each > most else ''}{float(f'{min(each, most):.2g}'):,g}" for each in ratios)
        print(f"| {name} | {law} |", " | ".join(cells), f"| {results['grid'].order[0]:.1f} |")


if __name__ == "__main__":
    main()
