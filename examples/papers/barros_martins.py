"""Table 1 and the charts of section 5.4 of Barros and Martins (2012). Writes barros-martins.png."""

import matplotlib.pyplot as plt
import numpy as np
import rcsection as rc
from rcsection.papers.barros_martins import service_chart

# Depth in m, na_angle, and the printed N, Mx and My in MN and MNm, turned to compression positive.
PRINTED = np.array(
    [
        (2**0.5, 45, 33.67346938, 14.56754129, 14.56754129),
        (2, 0, 80.952381, 13.605442, 0),
        (3, 0, 94.58201068, 3.86999243, 0),
        (21, 0, 99.93868271, 0.04379806, 0),
        (101, 0, 99.99751959, 0.00177214, 0),
        (np.inf, 0, 100, 0, 0),
    ]
)


def table() -> np.ndarray:
    square = rc.Section(rc.Region(rc.shapes.Rectangle(2, 2), rc.laws.ParabolaRectangle(25, eps_pivot=0.002)))
    return square.ultimate(PRINTED[:, 0], PRINTED[:, 1], method="triangles").forces


def draw() -> None:
    _, (left, right) = plt.subplots(1, 2, figsize=(12, 5), layout="constrained")
    by_depth = service_chart(0.1, [0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.3, 2], np.linspace(0, 0.0035, 141))
    by_strain = service_chart(0.1, np.geomspace(0.03, 100, 400), [0.0005, 0.001, 0.0015, 0.002, 0.0035])
    left.plot(by_depth.nu.T, by_depth.mu.T, "C0", linewidth=1)
    left.plot(
        by_strain.nu,
        by_strain.mu,
        "--",
        label=[f"face strain {strain:g}" for strain in by_strain.face_strain],
    )
    for ratio, nu, mu, stress in zip(
        by_depth.depth_ratio, by_depth.nu, by_depth.mu, by_depth.steel_stress, strict=True
    ):
        last = np.isfinite(nu).sum() - 1
        left.annotate(f"{ratio:g}", (nu[last], mu[last]), (0, 3), textcoords="offset points", color="C0")
        right.plot(by_depth.face_strain, stress, label=f"{ratio:g}")
    left.set(xlabel="nu", ylabel="mu", title="Figure 16: omega = 0.1, A' = A; solid lines by depth ratio")
    right.set(xlabel="face strain", ylabel="stress in A [MPa], compression positive", title="Figure 17")
    left.legend(fontsize=8)
    right.legend(title="depth ratio", fontsize=8)
    plt.savefig("barros-martins.png")


if __name__ == "__main__":
    print("depth   N, Mx and My: ours / printed")
    for row, ours in zip(PRINTED, table(), strict=True):
        print(f"{row[0]:7.3f}" + "".join(f"{a:15.8f} /{b:13.8f}" for a, b in zip(ours, row[2:], strict=True)))
    print(f"worst difference: {np.abs(table() - PRINTED[:, 2:]).max():.1e}")
    draw()
