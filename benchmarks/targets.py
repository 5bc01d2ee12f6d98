"""The ratios that a run reports."""

from dataclasses import dataclass


@dataclass
class Target:
    over: str
    under: str
    least: float | None = None
    most: float | None = None

    def verdict(self, ratio):
        if self.least is not None:
            return f"at least {self.least}: {'met' if ratio >= self.least else 'MISSED'}"
        if self.most is not None:
            return f"at most {self.most}: {'met' if ratio <= self.most else 'MISSED'}"
        return ""


TARGETS = [
    Target("genkai forces", "forces", least=250),
    Target("genkai capacity", "capacity", least=1000),
    Target("genkai forces", "forces, one call"),
    Target("genkai capacity", "capacity, one call"),
    Target("structuralcodes, marin forces", "forces"),
    Target("structuralcodes, marin capacity", "capacity"),
    Target("capacity", "capacity, two threads", least=1.7),
    Target("genkai equilibrium", "equilibrium", least=60),
    Target("OpenSees equilibrium", "equilibrium"),
    Target("radial check", "capacity", most=10),
    *(
        Target(f"100,000 rows to a verdict, {name}", "5,000 genkai capacities", most=1)
        for name in ("column", "ec2-column", "aci-column", "l-wall")
    ),
    Target("building", "genkai building", most=8),
    *(Target(f"a million sections, threads={n}", f"a million capacities, threads={n}", most=25) for n in (1, 2)),
    *(Target(f"sweep, {mode}, cores=1", f"sweep, {mode}, cores=2") for mode in ("point by point", "vectorised")),
    Target("sweep, Dask, workers=1", "sweep, Dask, workers=2"),
    *(
        Target(f"peak memory, {mode}, 1,000,000 rows [MiB]", f"peak memory, {mode}, 100,000 rows [MiB]", most=1.1)
        for mode in ("point by point", "vectorised")
    ),
    Target("genkai forces", "forces, 25 x 25 fibres", least=30),
    *(Target(f"{name}, {n} x {n} fibres", name) for name in ("forces", "capacity") for n in (25, 100)),
]
