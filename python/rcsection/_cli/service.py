"""The command that checks stresses and cracks under service loads."""

from __future__ import annotations

import fnmatch
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import numpy as np
import typer

from .._base.figures import figure, utilisation, worst_first
from .._base.units import LENGTHS
from .._files.loads import axes
from .._files.loads.review import require_one_verdict
from ..codes import EC2_2004, EC2_2023
from . import doubts, listing
from .common import FAILS, File, Out, Picture, Threads, gathered
from .job import Job
from .tables import Source, TableOptions

if TYPE_CHECKING:
    from .._base.names import Flags
    from .._results.loads import Loads

SCOPE = "only stresses and cracks in service are checked: no strength, deflection, decompression or least steel"
#: The shares of fck (characteristic, quasi-permanent), fyk and fpk that EN 1992-1-1:2004 recommends in 7.2.
_RECOMMENDED = "0.6,0.45,0.8,0.75"
#: The least widths of its Table 7.1N in mm, without tendons and with them.
_WIDTHS = 0.3, 0.2
_KINDS = dict.fromkeys(("crack_width", "crack_spacing", "bar_spacing", "aci_spacing"), "length")
_KINDS |= dict.fromkeys(("cover", "diameter", "hc_eff"), "length") | {"effective_area": "area"}


def _option(text: str, metavar: str | None = None, panel: str = "The concrete and the bars") -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=panel)


@dataclass(frozen=True)
class Conditions:
    """The keywords of `Section.service`."""

    creep: Annotated[float | None, _option("The creep coefficient. Under a code, sustained loads need it.")] = None
    shrinkage: Annotated[float, _option("The free shrinkage strain, such as 0.0004.")] = 0.0
    long_term: Annotated[bool, _option("Whether the loads are sustained or repeated.")] = True
    cracked: Annotated[bool, _option("Whether it is cracked even if no load of the table cracks it.")] = False
    fct: Annotated[float | None, _option("The mean tensile strength, in place of the grade's.")] = None
    concrete_modulus: Annotated[float | None, _option("The modulus without creep, in place of the grade's.")] = None
    k1: Annotated[float | None, _option("Of (7.11): 0.8, or 1.6 for plain bars.")] = None
    k3: Annotated[float, _option("Of (7.11), national.")] = 3.4
    k4: Annotated[float, _option("Of (7.11), national.")] = 0.425


@dataclass(frozen=True)
class Limits:
    wmax: Annotated[
        float | None, _option("The greatest crack width. Under a Eurocode it is 0.3 mm by default.", None, "Limits")
    ] = None
    stress_limits: Annotated[
        str | None,
        _option(
            f"Shares of fck, fck if sustained, fyk and fpk; or none. Under a Eurocode: {_RECOMMENDED}.",
            "SHARES",
            "Limits",
        ),
    ] = None
    sustained: Annotated[
        list[str] | None,
        _option("A quasi-permanent case, or a pattern; repeat for more. By default all are.", "NAME", "Limits"),
    ] = None


class _Limit(NamedTuple):
    words: str
    usage: Any  #: For each load, its share of the limit. It is NaN where the limit does not apply.


def _sustained(loads: Loads, patterns: list[str] | None) -> Flags:
    cases = loads._column("case")
    names = cases.array() if any(cases.used()) else loads.labels
    found = np.full(len(loads), not patterns)
    for pattern in patterns or ():
        own = {name for name in set(names) if name == pattern or fnmatch.fnmatch(name.casefold(), pattern.casefold())}
        if not own:
            raise ValueError(f"--sustained: no load has the case {pattern!r}")
        found |= [name in own for name in names]
    return found


def _shares(text: str) -> list[float]:
    try:
        shares = [float(part) for part in text.split(",")]
    except ValueError:
        shares = []
    if len(shares) != 4 or not all(0 < share <= 1 for share in shares):
        raise ValueError(f"--stress-limits takes four shares up to 1, such as {_RECOMMENDED}, not {text!r}")
    return shares


def _stress_limits(table: dict[str, Any], text: str, sustained: Flags) -> list[_Limit]:
    rare, lasting, steel, tendon = _shares(text)
    for name in ("concrete", "steel", "tendon"):
        if (np.isnan(table[f"{name}_ratio"]) & np.isfinite(table[f"{name}_stress"])).any():
            raise ValueError(
                f"the stress of the {name} cannot be checked, since a law without a grade has no characteristic "
                "strength: give it a grade, or leave the stresses out with --stress-limits none"
            )
    return [
        _Limit(f"concrete {rare:g} fck", table["concrete_ratio"] / rare),
        _Limit(f"sustained concrete {lasting:g} fck", np.where(sustained, table["concrete_ratio"] / lasting, np.nan)),
        _Limit(f"steel {steel:g} fyk", table["steel_ratio"] / steel),
        _Limit(f"tendons {tendon:g} fpk", table["tendon_ratio"] / tendon),
    ]


def _by_bar_spacing(job: Job) -> bool:
    return job.section.code is not None and job.section.code._limits_bar_spacing


def _limits(job: Job, table: dict[str, Any], given: Limits, sustained: Flags) -> list[_Limit]:
    """Those that apply to some load."""
    is_european, wmax, found = isinstance(job.section.code, EC2_2004 | EC2_2023), given.wmax, []
    if wmax is None and is_european:
        wmax = _WIDTHS[bool(np.isfinite(table["tendon_stress"]).any())] / LENGTHS[job.units.length]
    if wmax is not None:
        if not 0 < wmax * LENGTHS[job.units.length] <= 2:
            raise ValueError(f"--wmax is in {job.units.length}, above 0 and up to 2 mm, not {wmax:g}")
        usage = np.where(sustained, table["crack_width"] / wmax, np.nan)
        found.append(_Limit(f"sustained crack width {figure(wmax)} {job.units.length}", usage))
    if (given.stress_limits or is_european) and given.stress_limits != "none":
        found += _stress_limits(table, given.stress_limits or _RECOMMENDED, sustained)
    if _by_bar_spacing(job):
        with np.errstate(all="ignore"):
            usage = np.where(table["aci_spacing"] <= 0, np.inf, table["bar_spacing"] / table["aci_spacing"])
        bare = (table["crack_width"] > 0) & np.isnan(table["bar_stress"]) & np.isnan(table["tendon_stress"])
        found.append(
            _Limit("bar spacing of ACI 318, 24.3.2", np.where(bare, np.inf, np.nan_to_num(usage, posinf=np.inf)))
        )
    return [limit for limit in found if not np.isnan(limit.usage).all()]


def _verdicts(table: dict[str, Any], limits: list[_Limit]) -> dict[str, Any]:
    usages = np.nan_to_num([np.zeros(len(table["ok"])), *(limit.usage for limit in limits)], posinf=np.inf)
    names = np.array(["", *(limit.words for limit in limits)], object)
    usage = np.where(table["ok"], usages.max(0) if limits else np.nan, np.inf)
    governs = np.where(table["ok"], names[usages.argmax(0)], "it yields, crushes or has no equilibrium")
    return {"utilisation": usage, "passes": ~(usage > 1), "governs": governs}


def _show(job: Job, loads: Loads, table: dict[str, Any], order: Any) -> None:
    names = {"concrete_stress": "concrete", "steel_stress": "steel", "crack_width": "wk"}
    shown = {
        f"{words} [{job._unit(name)[0]}]": [f"{value:.3g}" if value == value else "" for value in table[name][order]]
        for name, words in names.items()
    }
    shown |= {
        "utilisation": [utilisation(each) if each == each else "" for each in table["utilisation"][order]],
        "limit": [*table["governs"][order]],
    }
    listing.show_cases(job, loads, order, loads.forces[order], shown)


@gathered(source=Source, options=TableOptions, conditions=Conditions, limits=Limits)
def service(
    file: File,
    source: Source,
    options: TableOptions,
    conditions: Conditions,
    limits: Limits,
    out: Out = None,
    plot: Picture = None,
    threads: Threads = None,
) -> None:
    """Crack widths, stresses and mean curvatures under unfactored loads, against their limits.

    The method is that of EN 1992-1-1:2004, section 7. Under ACI 318 the limit is on the bars' spacing. If one load
    cracks the section, it is cracked under all. The picture shows the effective area of the widest crack. The exit
    code is 1 if a load exceeds a limit.

    Example: `rcsection service examples/ec2-column.toml --load 300,150,0 --creep 2 --plot cracks.png`
    """
    job = Job(file, out, source.table)
    job.check_picture(plot)
    job.scope, job.kinds, loads = SCOPE, job.kinds | _KINDS, source.read(job, options, for_service=True)
    sustained, given = _sustained(loads, limits.sustained), asdict(conditions)
    given["cracked"] |= _by_bar_spacing(job)
    if limits.sustained and conditions.creep is None and job.section.code:
        raise ValueError("the loads of --sustained need --creep, the creep coefficient")

    def served(forces: Any) -> tuple[Any, dict[str, Any], list[_Limit], bool]:
        result = job.section.service(forces, **given, threads=threads)
        if is_mixed := bool(not given["cracked"] and result.cracked.any() and not result.cracked.all()):
            result = job.section.service(forces, **given | {"cracked": True}, threads=threads)
        table = result.table()
        applied = _limits(job, table, limits, sustained)
        forces = {name: table.pop(name) for name in ("n", "mx", "my")}
        return result, forces | _verdicts(table, applied) | table, applied, is_mixed

    with job.blamed():
        job.section.nominal._require_credible()  # The laws need no safety factors here.
        result, table, applied, is_mixed = served(loads.forces)
        if loads._reading.lacks_axes:
            passes, other = table["passes"], served(axes.swapped(loads).forces)[1]["passes"]
            require_one_verdict(loads, (passes != other) & (passes.all() != other.all()))
    if is_mixed:
        job.say("note", "a load cracks the section, so it is taken as cracked under all")
    job.basis = f"{job.section.code.name if job.section.code else 'none'}; in service without factors"
    job.say("method", "EN 1992-1-1:2004, 7.3.4 and 7.4.3, with linear materials")
    own = "".join(f", {name} {given[name]:g}" for name in ("fct", "concrete_modulus") if given[name] is not None)
    term = "long" if conditions.long_term else "short"
    job.say("concrete", f"creep {conditions.creep or 0:g}, shrinkage {conditions.shrinkage:g}, {term}-term loads{own}")
    job.say("limits", "; ".join(limit.words for limit in applied) or "none: give --wmax or --stress-limits")
    _show(job, loads, table, worst_first(table["utilisation"] if applied else table["crack_width"])[: listing.SHOWN])
    if result.ok.any():
        job.draw(result[np.nanargmax(result.crack_width)], plot)
    failing, count = np.count_nonzero(~table["passes"]), f"of {len(loads):,} loads{doubts.counted()}"
    verdict = f"FAILS under {failing:,} {count}" if failing else f"PASSES under {len(loads):,} {count}"
    widest = f"the widest crack is {np.fmax.reduce(result.crack_width):.3g} {job.units.length}" * bool(result.ok.any())
    job.conclude("; ".join(filter(None, (verdict if applied or failing else "NO limit is checked", widest))))
    job.finish(listing.rows(loads, table), passes=not failing if applied or failing else None, **listing.facts(loads))
    raise typer.Exit(FAILS if failing else 0)
