"""Section 7.2 of Barros, Ferreira and Barros (2005), and a design chart. Writes barros.png.

The paper prints curves only. The values beside ours were recomputed by independent quadrature.
"""

import matplotlib.pyplot as plt
import numpy as np
import rcsection as rc
from rcsection.papers import barros

GRADE = barros.CLASSES["C16/20"]
LAWS = GRADE.law, rc.laws.ParabolaRectangle(0.85 * GRADE.fcd)
N = 683e3
# Bars and their diameter: Mx in kNm with MC90 at 0 and 45 degrees, then with the parabola.
RECOMPUTED = {
    (4, 16): (101.025, 63.937, 101.764, 62.832),
    (4, 20): (118.909, 74.531, 119.513, 73.186),
    (8, 16): (132.847, 82.831, 133.368, 81.348),
    (8, 20): (168.761, 104.331, 169.128, 102.602),
}


def column(count: int, diameter: float, law: rc.laws.Law) -> rc.Section:
    return barros.column(400, 400, 40, count * np.pi * diameter**2 / 4, law)


def table() -> np.ndarray:
    states = [
        column(*bars, law).capacity(N, na_angle=[0, 45], method="rectangles") for bars in RECOMPUTED for law in LAWS
    ]
    return np.reshape([state.mx / 1e6 for state in states], (4, 4))


def draw() -> None:
    _, (left, middle, right) = plt.subplots(1, 3, figsize=(15, 5), layout="constrained")
    for index, bars in enumerate(RECOMPUTED):
        for law, style in zip(LAWS, ("-", "--"), strict=True):
            contour = column(*bars, law).contour(N, np.linspace(0, 90, 46), method="rectangles")
            label = f"{bars[0]} x {bars[1]}" if style == "-" else None
            left.plot(contour.mx / 1e6, contour.my / 1e6, f"C{index}{style}", label=label)
        path = column(*bars, GRADE.law).ultimate(np.r_[-np.inf, np.geomspace(10, 1e5, 300)], 45, method="rectangles")
        middle.plot(path.mx / 1e6, path.n / 1e3)
    left.set(xlabel="Mx [kNm]", ylabel="My [kNm]", aspect=1, title="Figure 12: MC90 (solid), parabola (dashed)")
    left.legend()
    middle.set(xlabel="Mx = My [kNm]", ylabel="N [kN]", title="Figure 13: the neutral axis at 45 degrees")
    chart = barros.design_chart("C25/30", np.linspace(0, 1, 6), 0.4)
    for omega, x, y in zip(chart.omega, chart.mu_x[:, 0], chart.mu_y[:, 0], strict=True):
        right.plot(x, y, "k", linewidth=1)
        right.annotate(f"{omega:.1f}", (x[23], y[23]), (2, 2), textcoords="offset points")
    right.set(xlabel="mu_x", ylabel="mu_y", aspect=1, title="C25/30 at nu = 0.4, by omega")
    plt.savefig("barros.png")


if __name__ == "__main__":
    print("Mx in kNm, ours / recomputed: MC90 at 0 and 45 degrees, parabola at 0 and 45 degrees")
    for (bars, theirs), ours in zip(RECOMPUTED.items(), table(), strict=True):
        print(f"{bars[0]} x {bars[1]}" + "".join(f"{a:11.3f} /{b:8.3f}" for a, b in zip(ours, theirs, strict=True)))
    draw()
