"""The options by which a command takes loads, and those that head its report."""

from __future__ import annotations

import re
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
import typer

from .._files.loads import axes as local_axes
from .._results.loads import Loads

if TYPE_CHECKING:
    from .job import Job


def _option(text: str, metavar: str | None = None, panel: str = "Reading the table") -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


_CHOOSING, _REPORT = "Choosing loads", "The report's heading"
_FACTOR = r"(\d+\.?\d*|\.\d+)"


def _flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text, rich_help_panel=_CHOOSING)


@dataclass(frozen=True)
class Signing:
    project: Annotated[str | None, _option("The project's name.", "TEXT", _REPORT)] = None
    author: Annotated[str | None, _option("Who made the calculation.", "TEXT", _REPORT)] = None
    checker: Annotated[str | None, _option("Who checks it.", "TEXT", _REPORT)] = None
    date: Annotated[str | None, _option("The date, as it is to be printed.", "TEXT", _REPORT)] = None

    def given(self) -> dict[str, Any]:
        return {name: words for name, words in asdict(self).items() if words is not None}


@dataclass(frozen=True)
class TableOptions:
    member: Annotated[
        list[str] | None, _option("Only this column, pier or frame; repeat for more.", "NAME", _CHOOSING)
    ] = None
    story: Annotated[list[str] | None, _option("Only this story; repeat for more.", "NAME", _CHOOSING)] = None
    case: Annotated[list[str] | None, _option("Only this load case; repeat for more.", "NAME", _CHOOSING)] = None
    combine: Annotated[
        list[str] | None,
        _option("A combination of cases, such as `ULS=1.35*Dead+1.5*Live`; repeat for more.", "SUM", _CHOOSING),
    ] = None
    leave_out: Annotated[
        list[str] | None,
        _option("A case that is in no combination, or a column that is no load; repeat for more.", "NAME", _CHOOSING),
    ] = None
    factored: Annotated[bool, _flag("--factored", "Rows that look like load cases are design loads already.")] = False
    waive_length: Annotated[
        bool, _flag("--waive-length", "Pass a member that its stations show to be slender, or longer than stated.")
    ] = False
    envelopes: Annotated[
        str | None,
        _option(
            "Max and Min rows: the `corners` of their box (the default), or the `rows` as given.", "HOW", _CHOOSING
        ),
    ] = None
    axes: Annotated[
        str | None,
        _option("How the section is drawn: `local` has axis 2 as y and 3 as x, and `plan` 2 as x and 3 as y.", "HOW"),
    ] = None
    axis_angle: Annotated[float | None, _option("In plan, the angle from x to local axis 2.", "DEGREES")] = None
    columns: Annotated[
        str | None,
        _option(
            "Which columns are which, as `N=NAME,Mx=NAME,My=NAME`. A minus turns a sign; 0 is no column. It may also "
            "name the `member`, `story`, `case` and `station`.",
            "MAPPING",
        ),
    ] = None
    end_forces: Annotated[bool | None, _option("Whether signs reverse at members' far ends, as in STAAD.")] = None
    force_unit: Annotated[str | None, _option("The table's unit of force, if it states none: kN, kip, ...", "UNIT")] = (
        None
    )
    moment_unit: Annotated[str | None, _option("The same for moments: kNm, kip-ft, ...", "UNIT")] = None
    decimal: Annotated[str | None, _option("The decimal mark, . or , if no cell shows it.", "MARK")] = None
    sheet: Annotated[list[str] | None, _option("The workbook's sheet, if several hold loads.", "NAME")] = None
    encoding: Annotated[str | None, _option("The text's encoding, such as cp1250, if names look wrong.", "NAME")] = None

    def keywords(self) -> dict[str, Any]:
        """Those that were given, as `read_loads` takes them."""
        parsed = {"columns": _mapping(self.columns), "combine": _combinations(self.combine or [])}
        parsed |= {name: getattr(self, name) or None for name in ("factored", "waive_length")}
        return {name: value for name, value in (asdict(self) | parsed).items() if value not in (None, "", [], {})}


@dataclass(frozen=True)
class Source:
    table: Annotated[
        str | None,
        typer.Argument(
            metavar="[LOADS]",
            help="A CSV, TSV, xlsx or xls table with N, Mx, My and their units, or one from a frame program.",
            show_default=False,
        ),
    ] = None
    load: Annotated[
        list[str] | None,
        _option("A load in place of a table, in the section file's units; repeat for more.", "N,MX,MY", _CHOOSING),
    ] = None

    def read(self, job: Job, options: TableOptions, for_service: bool = False) -> Loads:
        """Reads the loads in the section's own units, and adds to the job's summary how they were read."""
        keywords = options.keywords()
        if (self.table is None) == (not self.load) or (self.load and keywords.keys() - {"factored"}):
            raise ValueError("give either a table of loads, with any options for it, or --load N,MX,MY")
        if self.table is None:
            forces = np.array([_typed(text) for text in self.load or ()]) * job.units.scale
            rows = np.arange(len(forces)) + 1
            return Loads(forces, tuple(f"load {row}" for row in rows), rows, "as given", ())
        from .._files.loads import reader

        loads = reader.read(self.table, job.units, reader.Options(**keywords), for_service)
        job.say("loads", f"{len(loads):,} from {self.table}")
        job.say("read as", loads.mapping)
        if rule := local_axes.rule(loads._reading):
            job.say("axes", rule)
        if local_axes.is_doubtful(job.section, loads._reading):
            local_axes.warn("the section is", loads._reading)
        for note in loads.notes:
            job.say("note", note)
        return loads


def _typed(text: str) -> list[float]:
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        values = []
    if len(values) != 3 or not np.isfinite(values).all():
        raise ValueError(f"--load takes three numbers, such as 1500,212.5,-64, not {text!r}")
    return values


def _mapping(text: str | None) -> dict[str, str]:
    """A comma parts two pairs only if an equals sign follows it, since headings such as MEd,y have commas too."""
    pairs = [part.partition("=") for part in re.split(r",(?=[^,=]*=)", text)] if text else []
    mapping = {
        target.strip(" \"'"): re.sub(r"""^([-+]?)(["']?)(.*?)["']?$""", r"\1\3", source.strip())
        for target, _, source in pairs
    }
    if not all(mapping.values()) or len(mapping) < len(pairs):
        raise ValueError(f"--columns takes pairs such as N=NAME,Mx=NAME,My=NAME, not {text!r}")
    return mapping


def _combinations(texts: list[str]) -> dict[str, dict[str, float]]:
    """Each term has its factor and a star, so that a case's name may hold signs and digits, as EX-1 does."""
    found: dict[str, dict[str, float]] = {}
    for text in texts:
        name, _, terms = text.rpartition("=")
        lead, *parts = re.split(rf"(^\s*[-+]?|[-+])\s*{_FACTOR}\s*\*", terms)
        cases = [case.strip() for case in parts[2::3]]
        if lead.strip() or not cases or not all(cases) or len(set(cases)) < len(cases):
            raise ValueError(
                f"--combine takes each case once, with its factor, as in ULS=1.35*Dead+1*Wind, not {text!r}"
            )
        factors = (float(sign.strip() + factor) for sign, factor in zip(parts[::3], parts[1::3], strict=True))
        if (name := name.strip() or terms.strip()) in found:
            raise ValueError(f"--combine: two combinations are named {name!r}")
        found[name] = dict(zip(cases, factors, strict=True))
    return found
