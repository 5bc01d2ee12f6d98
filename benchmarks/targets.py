"""The ratios that a run reports."""

from dataclasses import dataclass
from statistics import geometric_mean

from support.real_sections import SECTIONS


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


MODES = ["point by point", "vectorised"]
LAWS = ["Sargin", "exponent 1.437", "polynomial", "piecewise", "Mander", "stress block"]
SEARCHES = ["moment_angle", "radial", "constant_n"]
REAL_ANALYSES = ["na_angle", *SEARCHES]
IN_GENKAI = ["beam", "t_beam", "blade_wall", "u_wall", "t_wall"]
JOBS = {
    job: Target(f"genkai's {job}", f"a new column's {job}", least=least)
    for job, least in {"diagram": 3, "required_steel": 20, "contour": 150, "moment_curvature": 80}.items()
}
REAL_JOBS = {"first check": 2000, "diagram": 20_000, "required_steel": 60_000}
SINGLES = {
    "A family member's `check`, in batched capacities": Target("a member's check", "capacity", most=150),
    "A family member's `diagram`, likewise": Target("a member's diagram", "capacity", most=2500),
    "The slowest of 13,000 hard loads, in genkai's capacities": Target(
        "the slowest single load", "genkai capacity", most=150
    ),
}
HEADLINE = {
    "`forces`, in a batch, against genkai": Target("genkai forces", "forces", least=400),
    "`capacity`, in a batch": Target("genkai capacity", "capacity", least=2500),
    "`equilibrium`, in a batch": Target("genkai equilibrium", "equilibrium", least=120),
    "`forces`, one call": Target("genkai forces", "forces, one call"),
    "`capacity`, one call": Target("genkai capacity", "capacity, one call", least=50),
    "`capacity` on two threads, against one": Target("capacity", "capacity, two threads", least=1.8),
}
REQUESTS = {
    "The standard column": Target("a request, column", "genkai capacity", most=10),
    "A Eurocode column, with its grades and minimum eccentricity": Target("a request, ec2-column", "genkai capacity"),
}
CONFINED = Target("a confined circle's curve", "a confined square's curve", most=3)
GROWTH = Target("a million sections, threads=1", "100,000 sections", most=1.1)
DESIGN = Target("a design", "genkai capacity", most=100)
TARGETS = [
    DESIGN,
    *REQUESTS.values(),
    *JOBS.values(),
    *SINGLES.values(),
    *HEADLINE.values(),
    Target("radial check", "capacity"),
    CONFINED,
    GROWTH,
    *(Target(f"{name}, {law}", f"{name}, parabola", most=6) for law in LAWS for name in ("forces", "capacity")),
    *(Target(f"na_angle, {name}", f"forces, {name}", most=12) for name in SECTIONS if name.startswith("aci")),
    *(Target(f"{each}, {name}", f"forces, {name}", most=500) for name in SECTIONS for each in SEARCHES),
    *(Target(f"genkai capacity, {name}", f"na_angle, {name}") for name in IN_GENKAI),
    *(Target(f"{n}x the {kind}", f"1x the {kind}", most=n) for kind in ("pier", "batch") for n in (10, 100)),
    Target("genkai forces", "forces, 25 x 25 fibres", least=30),
    *(
        Target(f"building, a million rows{how}", f"pandas, a million rows{how}", most=4)
        for how in ("", ", as a program")
    ),
    *(Target(f"OpenSees, limit load, {kind}", f"limit load, {kind}", least=300) for kind in ("plane", "biaxial")),
    Target("building", "genkai building", most=8),
    *(Target(f"a million sections, threads={n}", f"a million capacities, threads={n}", most=12) for n in (1, 2)),
    *(Target(*(f"peak memory, {mode}, {n:,} rows [MiB]" for n in (10**6, 10**5)), most=1.1) for mode in MODES),
    *(Target(f"3,000 surfaces to a folder, {mode}", "3,000 surfaces, a family", most=3) for mode in MODES),
    Target("peak memory, 30,000 surfaces [MiB]", "peak memory, 3,000 surfaces [MiB]", most=1.1),
    *(Target(f"structuralcodes, {each} surface", "one surface", least=1000) for each in ("marin", "fiber")),
    *(
        Target(f"100,000 rows to a verdict, {name}", "5,000 genkai capacities", most=1)
        for name in ("column", "ec2-column", "aci-column", "l-wall")
    ),
]

#: Geometric means over the real sections, in calls of each one's `forces`.
MEANS = {
    (*SEARCHES,): Target("the real sections' searches", "their forces", most=70),
    **{(job,): Target(f"the real sections' {job}", "their forces", most=most) for job, most in REAL_JOBS.items()},
}


def mean_cost(times, analyses):
    """None unless each section's `forces` was timed, and some of the analyses."""
    timed = [(f"{each}, {name}", name) for name in SECTIONS for each in analyses if f"{each}, {name}" in times]
    if timed and all(f"forces, {name}" in times for name in SECTIONS):
        return geometric_mean(times[key] / times[f"forces, {name}"] for key, name in timed)
    return None
