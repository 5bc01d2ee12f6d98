"""The schedule file, and the section that it gives each member."""

from __future__ import annotations

import datetime
import fnmatch
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field

from .._base import doubts
from .._base.errors import within
from .._base.names import Flags, Names, some
from .._files import documents, text
from .._files.documents import Table
from .._files.schema import OMITTED, ColumnTable
from .._files.sections import folder_of

VERSION = 1


def _as_text(value: Any) -> Any:
    return str(value) if type(value) in (int, datetime.date) else value


Text = Annotated[str, BeforeValidator(_as_text)]
Patterns = Annotated[
    list[Annotated[Text, Field(pattern=r"\S")]],
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
    Field(min_length=1),
]


class Choice(Table):
    """The members that match one pattern of each key that is given."""

    member: Patterns = OMITTED
    story: Patterns = OMITTED
    assigned: Patterns = OMITTED  #: The name of the section in the export's own table of assignments.


class Entry(Choice):
    section: str
    column: ColumnTable = OMITTED  #: It takes the place of the whole of the section file's own.
    axes: Literal["local", "plan"] = OMITTED
    axis_angle: float = OMITTED
    waive_length: bool = OMITTED


class Common(Table):
    """What a schedule and a design file both say."""

    version: Literal[1]
    project: Text = ""
    author: Text = ""
    checker: Text = ""
    date: Text = ""
    combinations: dict[str, dict[str, float]] = OMITTED
    leave_out: Patterns = Field(default_factory=list)
    factored: bool = False
    waive_length: bool = False
    skip: list[Choice] = Field(default_factory=list)

    def choices(self) -> Iterable[tuple[str, Choice]]:
        """Each with its place in the file."""
        for key in ("members", "skip"):
            yield from ((f"{key}[{number}]", table) for number, table in enumerate(getattr(self, key, ()), 1))

    def require_choices(self) -> None:
        for place, choice in self.choices():
            if not (choice.member or choice.story or choice.assigned):
                raise ValueError(f'{place}: give member, story or assigned. For all members, write member = ["*"]')


class ScheduleFile(Common):
    axes: Literal["local", "plan"] = OMITTED
    axis_angle: float = OMITTED
    assignments: str = OMITTED
    members: Annotated[list[Entry], Field(min_length=1)]


class Members(NamedTuple):
    """A row for each member and story of a table. `unique` is the program's other name for it, if there is one."""

    story: Names
    member: Names
    unique: Names
    assigned: Names

    def name(self, row: int) -> str:
        return " / ".join(filter(None, (self.story.at(row), self.member.at(row))))

    def listed(self, chosen: Flags) -> str:
        rows = np.flatnonzero(chosen)
        return some([*map(self.name, rows[:8].tolist()), *rows[8:]], 8)


class _Matcher:
    """Finds the rows of a column that match a name or a pattern, in any letter case."""

    def __init__(self, column: Names) -> None:
        self._column = column.mapped(str.casefold)
        self._codes = {self._column.texts[code]: code for code in np.unique(self._column.codes).tolist()}

    def rows(self, pattern: str) -> Flags:
        pattern = pattern.strip().casefold()
        if pattern in self._codes or not re.search(r"[*?\[]", pattern):
            return np.asarray(self._column.codes == self._codes.get(pattern, -1))
        return self._column.where(re.compile(fnmatch.translate(pattern)).match)


class Matchers:
    """Finds the members that a Choice takes, and notes the patterns that take none."""

    def __init__(self, members: Members) -> None:
        self._count, self._unmatched = len(members.member.codes), list[str]()
        self._columns = {key: _Matcher(column) for key, column in members._asdict().items()}

    def rows(self, place: str, choice: Choice) -> Flags:
        found, before = np.ones(self._count, bool), len(self._unmatched)
        for key in ("member", "story", "assigned"):
            each = [self._columns[key].rows(pattern) for pattern in getattr(choice, key) or ()]
            for index, pattern in enumerate(getattr(choice, key) or ()):
                if key == "member" and not each[index].any():
                    each[index] = self._columns["unique"].rows(pattern)
                if not each[index].any():
                    self._unmatched.append(f"{key} {pattern!r} in {place}")
            found &= np.any(each, axis=0) if each else True
        if not found.any() and len(self._unmatched) == before:
            self._unmatched.append(f"{place} as a whole")
        return found

    def warn_of_unmatched(self, label: str) -> None:
        if self._unmatched:
            cause = f"{label}: no row of the table matches {some(self._unmatched, 10)}"
            doubts.report(doubts.DesignWarning(cause, "schedule"))


class Schedule:
    def __init__(self, path: text.PathLike) -> None:
        self.label, self._folder = text.label(path), folder_of(path) or Path()
        with within(self.label):
            document = documents.load(path)
            documents.check_version(document, VERSION)
            self.file = documents.validate(ScheduleFile, document)
            self.file.require_choices()

    def beside(self, name: str) -> str:
        return str(self._folder / name)

    @property
    def uses_assignments(self) -> bool:
        return any(choice.assigned for _, choice in self.file.choices())

    def warn_of_absent(self, absent: Mapping[str, str]) -> None:
        """`absent` holds the assigned section of each member that has no forces."""
        matcher = _Matcher(Names.of(absent.values()))
        wanted = [matcher.rows(pattern) for entry in self.file.members for pattern in entry.assigned or ()]
        if names := [name for name, *flags in zip(absent, *wanted, strict=True) if any(flags)]:
            cause = f"the export assigns a section of the schedule to {some(names, 10)}, but has no forces there"
            doubts.report(doubts.DesignWarning(cause, "unchecked"))

    def _warn_of_skips(self, members: Members, rows: list[Flags], checked: Flags) -> None:
        """A pattern that skips a member that an entry names outright is likely too wide."""
        outright = {name.casefold() for choice in self.file.skip for name in choice.member or ()}
        patterns = any(re.search(r"[*?\[]", name) for name in outright)
        named = np.zeros(len(checked), bool)
        for entry, own in zip(self.file.members, rows, strict=False) if patterns else ():
            names = {name.casefold() for name in entry.member or ()} - outright
            named |= own & members.member.mapped(str.casefold).where(names.__contains__)
        if (both := named & ~checked).any():
            cause = f"{self.label}: [[skip]] leaves out {members.listed(both)}, which [[members]] names"
            doubts.report(doubts.DesignWarning(cause, "unchecked"))

    def entries(self, members: Members, drawn: Mapping[int, object], complete: bool) -> Any:
        """For each member, the index of its entry in `members`, or -1 if it is skipped.

        Entries with equal values in `drawn` give the same section. Unless the table is `complete`, patterns may well
        match nothing.
        """
        matchers = Matchers(members)
        rows = [matchers.rows(place, choice) for place, choice in self.file.choices()]
        if complete:
            matchers.warn_of_unmatched(self.label)
        count = len(self.file.members)
        checked = ~np.any([np.zeros_like(rows[0]), *rows[count:]], axis=0)
        self._warn_of_skips(members, rows, checked)
        chosen = np.full(len(checked), -1)
        with within(self.label):
            for index, own in enumerate(rows[:count]):
                for other in np.unique(chosen[own & (chosen >= 0)]).tolist():
                    if drawn[other] != drawn[index]:
                        both = members.listed(own & (chosen == other))
                        raise ValueError(f"members[{other + 1}] and members[{index + 1}] both give a section to {both}")
                chosen[own & checked & (chosen < 0)] = index
            if (missing := checked & (chosen < 0)).any():
                names = [name for name in members.assigned[missing].used() if name]
                assigned = f" (the export assigns {some(names, 10)})" if names else ""
                raise ValueError(
                    f"no section is given to {members.listed(missing)}{assigned}: "
                    "add them to [[members]], or to [[skip]]"
                )
            if not checked.any():
                raise ValueError("every member is skipped")
        return chosen
