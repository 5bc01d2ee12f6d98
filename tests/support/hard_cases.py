"""Laws, outlines and planes at which closed forms tend to cancel."""

import numpy as np
from rcsection import laws, shapes

from .sections import BLOCK, CONCRETE, FARAH_HUGGINS

LAWS = {
    "parabola": CONCRETE,
    "n=1": laws.ParabolaRectangle(20, n=1),
    "n=1.01": laws.ParabolaRectangle(20, n=1.01),
    "n=1.437": laws.ParabolaRectangle(20, 0.0024, 0.0027, 1.437),
    "n=9": laws.ParabolaRectangle(20, n=9),
    "k=2": laws.Sargin(20, 0.0022, 0.0035, 2),
    "k=2+1e-7": laws.Sargin(20, 0.0022, 0.0035, 2 + 1e-7),
    "k=1.96": laws.Sargin(20, 0.0022, 0.0035, 1.96),
    "k=1.32": laws.Sargin(20, 0.0028, 0.0035, 1.32),
    "k=4.16": laws.Sargin(20, 0.0022, 0.0035, 4.16),
    "polynomial": laws.Polynomial(20, FARAH_HUGGINS, 0.004),
    "block": BLOCK,
    "steel": laws.ElasticPlastic(20, 1e4, 0.01, 100),
    "cracked": laws.Linear(100, tension=False),
    "piecewise": laws.Piecewise([-0.001, -1e-4, 0, 0.001, 0.002, 0.004], [0, -2, 0, 15, 20, 12]),
    # Enough points for a table, with a level stretch, a gap and a sudden drop.
    "many points": laws.Piecewise(
        np.array([-20, -9, -6, -2, -1, 0, 0.01, 3, 7, 11, 11.01, 17, 20, 26, 33, 40]) * 1e-4,
        [-1, 0, 0, -2, -2, 0, 0.02, 6, 12, 17, 15, 19, 20, 20, 16, 12],
    ),
}
OUTLINES = {
    "rectangle": (shapes.Polygon([(-200, -300), (200, -300), (200, 300), (-200, 300)]), []),
    "concave": (
        shapes.Polygon([(-250, -300), (300, -280), (40, -20), (220, 310), (-230, 260)]),
        [shapes.Polygon([(-150, -200), (-160, 100), (-40, -90)])],
    ),
    "circles": (shapes.Circle(640, (20, -30)), [shapes.Circle(200, (-90, 60))]),
}
PLANES = [
    (0.0012, 0, 0),
    (0.0012, 3e-16, -4e-16),
    (0.002, 1e-21, 2e-21),
    (0.0009, 2e-10, 1e-10),
    (0.0011, 7e-7, -5e-7),
    (5e-4, 6.4e-6, 4.8e-6),
    (6e-4, 9e-6, 0),
    (6e-4, 9e-6, 2e-19),
    (6e-4, -3e-13, -1.3e-5),
    (-0.03, -8e-5, 7e-5),
]
