"""Writes a run's figures into the docs, between marks such as <!-- peers --> and <!-- end -->."""

import re
from pathlib import Path

from support.real_sections import SECTIONS
from targets import (
    CONFINED,
    DESIGN,
    GROWTH,
    HEADLINE,
    IN_GENKAI,
    JOBS,
    LAWS,
    MODES,
    REAL_ANALYSES,
    REAL_JOBS,
    REQUESTS,
    SEARCHES,
    SINGLES,
    mean_cost,
)

DOCS = Path(__file__).parents[1] / "docs"
ANALYSES = ["forces", "capacity", "equilibrium"]
PEERS = ["genkai", "OpenSees", "structuralcodes, fiber", "structuralcodes, marin", "concreteproperties"]


def short(value):
    return f"{float(f'{value:.3g}'):,g}" if value < 1e5 else f"{float(f'{value:.3g}'):,.0f}"


def duration(seconds):
    size, unit = next(
        ((size, unit) for size, unit in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= size), (1e-9, "ns")
    )
    return f"{short(seconds / size)} {unit}"


def table(head, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))


def headline(t):
    rows = [
        [name, duration(t[g.under]), duration(t[g.over]), short(t[g.over] / t[g.under])] for name, g in HEADLINE.items()
    ]
    return table(["", "rcsection", "Against", "Ratio"], rows)


def jobs(t):
    rows = [
        [f"`{job}`", duration(t[g.under]), duration(t[g.over]), short(t[g.over] / t[g.under])]
        for job, g in JOBS.items()
    ]
    singles = [[name, duration(t[g.over]), short(t[g.over] / t[g.under])] for name, g in SINGLES.items()]
    size = short(t["a column after every job, outside Python [kB]"])
    kept = f"After all these jobs, the column holds {size} kB outside Python's own objects."
    return f"{table(['', 'rcsection', 'genkai', 'Ratio'], rows)}\n\n{kept}\n\n{table(['', 'Time', 'Ratio'], singles)}"


def peers(t):
    def cell(peer, analysis):
        name = f"{peer} {analysis}"
        return f"{duration(t[name])}, error {t[f'error of {name} [ppm]'] / 1e6:.0e}" if name in t else ""

    ours = ["rcsection, in a batch", *(duration(t[analysis]) for analysis in ANALYSES)]
    return table(["", *ANALYSES], [ours, *([peer, *(cell(peer, each) for each in ANALYSES)] for peer in PEERS)])


def paths(t):
    analyses = ["forces", "capacity", "moment angle", "check", "first check"]
    names = ["parabola", *LAWS, "circle", "hollow pier", "ACI column", "L-shaped wall"]
    return table(["", *analyses], [[name, *(duration(t[f"{each}, {name}"]) for each in analyses)] for name in names])


def real(t):
    analyses = [*REAL_ANALYSES, *REAL_JOBS]

    def row(name):
        costs = (t.get(f"{each}, {name}", 0) / t[f"forces, {name}"] for each in analyses)
        return [name, duration(t[f"forces, {name}"]), *(short(cost) if cost else "" for cost in costs)]

    head = ["", "`forces`", "`na_angle`", "`moment_angle`", "Radial check", "At constant N", "First check", "`diagram`"]
    means = ["Geometric mean", "", *(short(mean_cost(t, [each])) for each in analyses)]
    mean = f"The geometric mean of the `moment_angle` and the two check columns is {mean_cost(t, SEARCHES):.0f}."
    return f"{table([*head, '`required_steel`'], [*map(row, SECTIONS), means])}\n\n{mean}"


def real_peers(t):
    times = {name: (t[f"na_angle, {name}"], t[f"genkai capacity, {name}"]) for name in IN_GENKAI}
    rows = [[name, duration(ours), duration(theirs), short(theirs / ours)] for name, (ours, theirs) in times.items()]
    return table(["`capacity` by `na_angle`", "rcsection, in a batch", "genkai", "Ratio"], rows)


def growth(t):
    kinds = {"The pier's vertices and bars": "pier", "The batch, from 20,000": "batch"}
    rows = [
        [name, *(short(t[f"{n}x the {kind}"] / t[f"1x the {kind}"]) for n in (10, 100))] for name, kind in kinds.items()
    ]
    return table(["Time of `capacity`, over that at 1x", "10x", "100x"], rows)


def fibres(t):
    rows = [
        [f'`"{name}"`', short(t[f"forces, {name}"] / t["forces"]), "", "rounding"]
        for name in ("rectangles", "triangles")
    ]
    for n in (25, 100):
        name = f"{n} x {n} fibres"
        ratios = (short(t[f"{analysis}, {name}"] / t[analysis]) for analysis in ANALYSES[:2])
        rows.append([f"`Fibres({n}, {n})`", *ratios, f"{t[f'error of forces, {name} [ppm]'] / 1e4:.2g}%"])
    return table(
        ["`method`", "`forces`, over the exact path", "`capacity`, likewise", "Largest error of `forces`"], rows
    )


def command(t):
    names = ("column", "ec2-column", "aci-column", "l-wall")
    times = {name: t[f"100,000 rows to a verdict, {name}"] for name in names}
    rows = [
        [f"{name}.toml", duration(time), f"{time / t['5,000 genkai capacities']:.2f}"] for name, time in times.items()
    ]
    return table(["Section", "Time", "Over 5,000 capacities in genkai"], rows)


def building(t):
    kinds = {"In Python": "a million rows", "As programs, start-up included": "a million rows, as a program"}
    times = {name: (t[f"building, {key}"], t[f"pandas, {key}"]) for name, key in kinds.items()}
    rows = [[name, duration(ours), duration(theirs), short(ours / theirs)] for name, (ours, theirs) in times.items()]
    peak = t["peak memory, a building of a million rows [MiB]"]
    return f"{table(['', 'rcsection', '`pandas.read_csv`', 'Ratio'], rows)}\n\nThe peak memory is {peak:.0f} MiB."


def columns(t):
    def row(kind):
        ours, theirs = t[f"limit load, {kind}"], t[f"OpenSees, limit load, {kind}"]
        return [kind.capitalize(), duration(ours), duration(theirs), short(theirs / ours)]

    return table(["Each limit load", "rcsection, in a batch", "OpenSees", "Ratio"], map(row, ("plane", "biaxial")))


def studies(t):
    kinds = {"A family of a million": "a million sections, threads", "Dask, on this machine": "sweep, Dask, workers"}
    kinds |= {f"`sweep`, {mode}": f"sweep, {mode}, cores" for mode in MODES}
    rows = [[name, *(duration(t[f"{key}={n}"]) for n in (1, 2))] for name, key in kinds.items()]
    peaks = [
        " and ".join(f"{t[f'peak memory, {mode}, {n:,} rows [MiB]']:.0f}" for n in (10**5, 10**6)) for mode in MODES
    ]
    member = t["a million sections, threads=1"] / t["a million capacities, threads=1"]
    return (
        table(["Time for each point", "One core", "Two cores"], rows)
        + f"\n\n- One member of a family, built and solved, takes as long as {member:.0f} capacities of one section.\n"
        f"- A member of a million takes {t[GROWTH.over] / t[GROWTH.under]:.2f} times as long as one of 100,000.\n"
        f"- The moment-curvature curve of a confined circle takes {t[CONFINED.over] / t[CONFINED.under]:.1f} times as "
        "long as that of a square.\n"
        f"- Building one section from Python takes {duration(t['building'])}, "
        f"{t['building'] / t['genkai building']:.1f} times as long as in genkai.\n"
        f"- With `out=`, the calling process's peak memory at 100,000 and at a million rows is {peaks[0]} MiB, or\n"
        f"  vectorised {peaks[1]} MiB."
    )


def surfaces(t):
    family, ours = t["3,000 surfaces, a family"], t["one surface"]
    times = {"A family of 3,000, in memory": family}
    times |= {f"`sweep` of 3,000 to a folder, {mode}": t[f"3,000 surfaces to a folder, {mode}"] for mode in MODES}
    rows = [[name, duration(time), short(time / family)] for name, time in times.items()]
    marin, fibre = (short(t[f"structuralcodes, {each} surface"] / ours) for each in ("marin", "fiber"))
    small, large = (f"{t[f'peak memory, {n:,} surfaces [MiB]']:.0f}" for n in (3000, 30_000))
    return (
        table(["On two cores", "Time for each surface", "Over the family"], rows)
        + f"\n\n- Peak memory at 3,000 and at 30,000 surfaces in a folder is {small} and {large} MiB.\n"
        f"- Building one section and its surface takes {duration(ours)} on one thread. For as many points,\n"
        f"  structuralcodes takes {marin} times as long with its exact integrator, and {fibre} times with fibres."
    )


def calls(t):
    runs = [(1, 1), (20, 1), (200_000, 1), (200_000, 2)]
    rows = [[f"{size:,}", str(n), duration(t[f"rcs_forces, batches of {size}, threads={n}"])] for size, n in runs]
    return table(["Planes in a call", "Threads", "Time for each"], rows)


def requests(t):
    rows = [[name, duration(t[g.over]), short(t[g.over] / t[g.under])] for name, g in REQUESTS.items()]
    delay = duration(t["the longest delay after a deadline"])
    stops = f"In twenty trials, a single case that would take seconds stopped at most {delay} after its deadline."
    return f"{table(['Section', 'Time', 'In capacities of genkai'], rows)}\n\n{stops}"


def design(t):
    return (
        f"- `design_bars` chooses among {t['layouts of a design [count]']:,.0f} layouts of a column of 1.25 m under 50 "
        f"loads, with its alternatives, in {duration(t[DESIGN.over])}\n  on one thread. That is as long as "
        f"{short(t[DESIGN.over] / t[DESIGN.under])} of genkai's capacities."
    )


def plot(t):
    from matplotlib.figure import Figure

    figure = Figure((10, 2.6), layout="constrained")
    for ax, analysis in zip(figure.subplots(1, 3, sharey=True), ANALYSES, strict=True):
        times = [t[analysis], *(t.get(f"{peer} {analysis}", float("nan")) for peer in PEERS)]
        bars = ax.barh(["rcsection", *PEERS], times, color=["#c8402f"] + ["#1f5fa6"] * len(PEERS), log=True)
        ax.bar_label(bars, [duration(time) if time == time else "" for time in times], padding=3, size=8)
        ax.set(title=analysis, xlabel="seconds per case", xlim=(5e-9, 30), ylim=(len(times) - 0.5, -0.5))
    figure.savefig(DOCS / "performance.png", dpi=90)


def write(times):
    """Needs a whole run: a figure that is missing raises KeyError before anything is written."""
    makers = {
        maker.__name__: maker(times)
        for maker in (
            jobs,
            headline,
            peers,
            real,
            real_peers,
            paths,
            growth,
            fibres,
            building,
            columns,
            design,
            command,
            studies,
            surfaces,
            calls,
            requests,
        )
    }
    plot(times)
    for page in DOCS.glob("*.md"):
        text = page.read_text(encoding="utf-8")
        text = re.sub(
            r"<!-- (\w+) -->.*?<!-- end -->",
            lambda m: f"<!-- {m[1]} -->\n\n{makers[m[1]]}\n\n<!-- end -->",
            text,
            flags=re.S,
        )
        page.write_text(text, encoding="utf-8")
