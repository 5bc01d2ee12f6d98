"""Table 1 and Figure 5 of Di Laora, Galasso, Mylonakis and Cosenza. Writes di-laora.png.

The printed values are in di-laora-table-1.csv. Two of the table's columns are reproduced only under 0.9 times
the stated axial load, which the paper does not mention.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import rcsection as rc
from rcsection.papers.di_laora import Column, Ring

FCD, FYD = 0.85 * 25 / 1.5, 450 / 1.15
SQUASH = np.pi * 250**2 * FCD
PRINTED = np.genfromtxt(Path(__file__).with_name("di-laora-table-1.csv"), delimiter=",", names=True)


def with_bars(count: int, concrete: rc.laws.Law) -> rc.Section:
    bars = rc.Bars.ring(200, rc.laws.ElasticPlastic(FYD, 200e3), count=count, diameter=16)
    return rc.Section(rc.Region(rc.shapes.Circle(500), concrete), bars, deduct=False)


def by_hand(count: int | np.ndarray) -> Column:
    return Column(500, FCD, [Ring(200, count * np.pi * 64, FYD)])


def table() -> dict[str, np.ndarray]:
    """Our four columns, in kNm."""
    n, counts = PRINTED["nu"] * SQUASH, PRINTED["bars"]
    parabola, block = rc.laws.ParabolaRectangle(FCD), rc.laws.StressBlock(0.9 * FCD, 0.8, 0.0035)
    moments = {
        "m_rigorous": [with_bars(count, parabola).capacity(load).mx for count, load in zip(counts, n, strict=True)],
        "m_block": [with_bars(count, block).capacity(0.9 * load).mx for count, load in zip(counts, n, strict=True)],
        "m_cosenza": by_hand(counts).moment(0.9 * n, "cosenza"),
        "m_proposed": by_hand(counts).moment(n),
    }
    return {name: np.divide(values, 1e6) for name, values in moments.items()}


def draw() -> None:
    _, (left, right) = plt.subplots(1, 2, figsize=(11, 4.8), layout="constrained")
    for index, count in enumerate((10, 20, 30, 40)):
        column, colour = by_hand(count), f"C{index}"
        exact = with_bars(count, rc.laws.ParabolaRectangle(FCD)).surface(101, 1)
        points = column.key_points()
        n = np.linspace(points["A"][0], points["B"][0], 201)
        left.plot(exact.n / 1e3, exact.mx / 1e6, color=colour, label=f"{count} bars")
        left.plot(n / 1e3, column.moment(n) / 1e6, "--", color=colour)
        rows = PRINTED[PRINTED["bars"] == count]
        left.plot(rows["nu"] * SQUASH / 1e3, rows["m_rigorous"], "o", color=colour, markersize=3)
        nu = np.linspace(-0.1, 1, 111)
        right.plot(nu, 100 * column.against_exact(nu * SQUASH).error, color=colour)
    for name, (force, moment) in points.items():
        left.annotate(name, (force / 1e3, moment / 1e6), (-3, 5), textcoords="offset points")
    left.set(xlabel="N [kN]", ylabel="M [kNm]", title="Exact (solid), formula (dashed), printed (dots)")
    right.set(xlabel="nu", ylabel="error [%]", title="The formula against the exact ring; above zero is unsafe")
    right.grid(alpha=0.3)
    left.legend()
    plt.savefig("di-laora.png")


if __name__ == "__main__":
    ours = table()
    print("  nu bars" + "".join(f"{name:>18}" for name in ours) + "   (ours / printed, kNm)")
    for i, row in enumerate(PRINTED):
        print(f"{row['nu']:4} {row['bars']:4.0f}" + "".join(f"{ours[k][i]:10.1f} /{row[k]:6.1f}" for k in ours))
    print("worst    " + "".join(f"{np.abs(ours[k] / PRINTED[k] - 1).max():18.3%}" for k in ours))
    draw()
