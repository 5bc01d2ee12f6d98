"""Columns of text that repeats, such as the members of a table with a million rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True)
class Names:
    """Row i holds ``texts[codes[i]]``. No text is listed twice, but some may be in no row."""

    codes: Indices
    texts: list[str]

    @staticmethod
    def of(cells: Iterable[str]) -> Names:
        known: dict[str, int] = {}
        codes = np.array([known.setdefault(cell, len(known)) for cell in cells], np.int32)
        return Names(codes, list(known))

    @staticmethod
    def all(text: str, count: int) -> Names:
        return Names(np.zeros(count, np.int32), [text])

    @staticmethod
    def joined(columns: Sequence[Names]) -> Names:
        starts = np.cumsum([0, *(len(column.texts) for column in columns)])
        codes = np.concatenate([column.codes + start for column, start in zip(columns, starts, strict=False)])
        return Names.of(text for column in columns for text in column.texts)[codes]

    def __getitem__(self, rows: Any) -> Names:
        return Names(self.codes[rows], self.texts)

    def at(self, row: Any) -> str:
        return self.texts[int(self.codes[row])]

    def array(self) -> NDArray[np.object_]:
        return np.array(self.texts, object)[self.codes]

    def mapped(self, change: Callable[[str], str]) -> Names:
        return Names.of(map(change, self.texts))[self.codes]

    def filled_down(self, repeats: Callable[[str], object]) -> Names:
        """Each row whose text `repeats` gets that of the row above."""
        return self[np.maximum.accumulate(np.where(self.where(repeats), 0, np.arange(len(self.codes))))]

    def where(self, test: Callable[[str], object]) -> Flags:
        return np.array([bool(test(text)) for text in self.texts], bool)[self.codes]

    def used(self) -> list[str]:
        """The texts that are in some row."""
        return [self.texts[code] for code in np.flatnonzero(np.bincount(self.codes))]


def grouped(count: int, *keys: Indices) -> tuple[Indices, Indices]:
    """Each row's group and each group's first row, for rows that agree in all keys. Groups are in the rows' order."""
    changes = np.arange(count) == 0
    for key in keys:
        changes[1:] |= key[1:] != key[:-1]
    starts = np.flatnonzero(changes)
    firsts, group = np.zeros(min(count, 1), np.int64), np.zeros(len(starts), np.int64)
    for key in keys:
        whole = group * (int(key.max(initial=0)) + 1) + key[starts]
        _, firsts, group = np.unique(whole, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return np.repeat(np.argsort(order)[group], np.diff(starts, append=count)), starts[firsts[order]]


def any_of_group(groups: Indices, flags: Flags) -> Flags:
    """For each row, whether some row of its group is flagged."""
    return np.asarray(np.bincount(groups, flags)[groups] > 0)


def occurrences(groups: Indices) -> Indices:
    """For each row, how many earlier rows are of its group."""
    order, counts = np.argsort(groups, kind="stable"), np.bincount(groups)
    found = np.empty(len(groups), np.int64)
    found[order] = np.arange(len(groups)) - np.repeat(np.cumsum(counts) - counts, counts)
    return found


def some(items: Any, most: int = 5) -> str:
    """The first few items of a list, and how many more there are."""
    return ", ".join(map(str, items[:most])) + (f" and {len(items) - most:,} more" if len(items) > most else "")
