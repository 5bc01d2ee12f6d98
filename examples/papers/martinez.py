"""Table 1 and Figure 6 of Martínez, Lanti and Echeverría (2019). Writes martinez.png.

The printed values are in martinez-table-1.csv. The paper's angle is the neutral axis's.
"""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import rcsection as rc
from rcsection.papers import martinez

PRINTED = np.genfromtxt(
    Path(__file__).with_name("martinez-table-1.csv"), delimiter=",", names=True, dtype=None, encoding="utf-8"
)
B, FC = 500, 30


def table(method: Any = "exact") -> np.ndarray:
    """Our mu_0, mu_90, peak_na_angle and mu_peak for each printed row."""
    rows = []
    for row in PRINTED:
        h = B * row["h_over_b"]
        section = martinez.column(B, h, row["omega"], softening=row["law"] == "softening")
        n, scale = row["nu"] * B * h * FC, (B * h * h * FC, h * B * B * FC)
        peak = martinez.greatest_moment(section, n, scale=scale, within=(0, 90), method=method)
        state = section.capacity(n, na_angle=[0, 90, peak.na_angle], method=method)
        mu = np.hypot(state.mx / scale[0], state.my / scale[1])
        rows.append([mu[0], mu[1], peak.na_angle, mu[2]])
    return np.array(rows)


def draw_contours(axes: Any) -> None:
    for (row, column), ax in np.ndenumerate(axes):
        h, omega = B * (row + 1), (0.3, 0.4, 0.5)[column]
        for softening, style in ((True, "C0-"), (False, "C7--")):
            contour = martinez.column(B, h, omega, softening=softening).contour(
                np.array([0.85, 0.95]) * B * h * FC, 720
            )
            x, y, dented = (
                contour.mx / (B * h * h * FC),
                contour.my / (h * B * B * FC),
                martinez.concave(contour),
            )
            ax.plot(x.T, y.T, style, linewidth=1)
            ax.plot(x[dented], y[dented], "C3.", markersize=3)
        ax.set(xlim=(-0.03, 0.21), ylim=(-0.03, 0.21), aspect=1, xlabel="mu_x", ylabel="mu_y")
        ax.set_title(f"h/b = {row + 1}, omega = {omega}", size=10)


def draw_hand_methods(ax: Any) -> None:
    section, n, angles = martinez.column(B, B, 0.3), 0.85 * B * B * FC, np.linspace(0, 90, 91)
    exact = section.capacity(n, moment_angle=angles)
    ax.plot(angles, 100 * martinez.bresler(section, exact.my / n, exact.mx / n).error, label="Bresler (in N)")
    for exponent in (1.5, 2):
        ax.plot(
            angles,
            100 * martinez.load_contour(section, n, angles, exponent).error,
            label=f"load contour, {exponent}",
        )
    ax.plot(angles, 100 * martinez.pannell(section, n, angles).error, label="Pannell")
    ax.axhline(0, color="k", linewidth=0.5)
    ax.set(xlabel="moment angle [deg]", ylabel="error [%]; above zero is unsafe")
    ax.set_title("h/b = 1, omega = 0.3, nu = 0.85", size=10)
    ax.legend(fontsize=8)


def draw_peak_envelope(ax: Any) -> None:
    """The dents belong to the moment at crushing. The greatest moment on the way there has none."""
    section, n = martinez.column(B, B, 0.3), 0.95 * B * B * FC
    for peak, label in ((False, "at crushing"), (True, "peak envelope")):
        contour = section.contour(n, 360, peak=peak)
        x, y, dented = contour.mx / (B**3 * FC), contour.my / (B**3 * FC), martinez.concave(contour)
        ax.plot(x, y, linewidth=1, label=label)
        ax.plot(x[dented], y[dented], "C3.", markersize=3)
        print(f"{label}: mu_0 = {x[0]:.4f}, concave at {dented.sum()} of 360 angles")
    ax.set(xlim=(-0.03, 0.13), ylim=(-0.03, 0.13), aspect=1, xlabel="mu_x", ylabel="mu_y")
    ax.set_title("h/b = 1, omega = 0.3, nu = 0.95", size=10)
    ax.legend(fontsize=8)


if __name__ == "__main__":
    names = ["mu_0", "mu_90", "peak_na_angle", "mu_peak"]
    exact, grid = table(), table(rc.Fibres(25, 25))
    print("h/b omega law          nu" + "".join(f"{name:>24}" for name in names) + "   (exact, 25 x 25, printed)")
    for row, ours, meshed in zip(PRINTED, exact, grid, strict=True):
        cells = "".join(f"{a:10.3f}{b:7.3f}{row[name]:7.3f}" for a, b, name in zip(ours, meshed, names, strict=True))
        print(f"{row['h_over_b']:3} {row['omega']:5} {row['law']:<10} {row['nu']}{cells}")
    printed = np.transpose([PRINTED[name] for name in names])
    print("worst, exact:  ", np.abs(exact - printed).max(0).round(4))
    print("worst, 25 x 25:", np.abs(grid - printed).max(0).round(4))

    figure, axes = plt.subplots(2, 4, figsize=(15, 7.5), layout="constrained")
    figure.suptitle("nu = 0.85 and 0.95: softening (solid), with a plateau (dashed), concave (red)")
    draw_contours(axes[:, :3])
    draw_hand_methods(axes[0, 3])
    draw_peak_envelope(axes[1, 3])
    plt.savefig("martinez.png")
