"""Making a section, and what it is doubted for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np

from .._base import core, family
from .._base.arguments import Pair, flag, text
from .._base.doubts import DesignWarning, intended_kinds, refuse
from .._base.units import Units
from .._base.value import call_repr
from . import assembly, doubts, skipping
from .built import Built
from .parts import Part, Steel
from .rule import DesignRules


class SectionModel(Built):
    """What results and analyses need of a section. `Section` adds the analyses."""

    def __init__(
        self,
        *parts: Part,
        deduct: bool = True,
        reference: Pair | None = None,
        code: DesignRules | None = None,
        units: Units | None = None,
        name: str | None = None,
        intended: Iterable[str] | None = None,
        column: Mapping[str, Any] | None = None,
        skip_invalid: bool = False,
    ) -> None:
        own = assembly.code_of(parts, units) if code is None else code
        skipped = None
        if flag(skip_invalid, "skip_invalid"):
            intended, shape = intended_kinds(intended), family.shape_of((parts, own))
            spec = assembly.widened(assembly.spec_of(parts, flag(deduct, "deduct"), reference), shape or (1,))
            skipped = doubts.bad_members(spec, own, assembly.units_under(own, units), intended or ()).reshape(shape)
            parts, own = skipping.with_stand_ins((parts, own), skipped)
        self._build(parts, deduct, reference, own, units, name, intended, column, skipped)
        if self.skipped is not None and self.skipped.all():  # Nothing stands in, so the first member's fault is raised.
            self._require_credible()
        if code is None and own is not None:
            doubts.require_one_code(self)
        doubts.review(self)

    def _build(
        self,
        parts: tuple[Part, ...],
        deduct: bool,
        reference: Pair | None,
        code: DesignRules | None,
        units: Units | None,
        name: str | None,
        intended: Iterable[str] | None = None,
        column: Any = None,
        skipped: Any = None,
    ) -> None:
        units, kinds = assembly.units_under(code, units), intended_kinds(intended)
        spec, rule = assembly.spec_of(parts, flag(deduct, "deduct"), reference), None
        if code is not None:
            spec, rule = assembly.under(code, parts, spec)
        self.__dict__.update(
            parts=parts, deduct=spec.deduct, reference=spec.reference, code=code, units=units, name=text(name, "name")
        )
        self.__dict__.update(intended=kinds, column=assembly.settings(column), _refusal=doubts.unit_clash(self))
        self.__dict__.update(_rule=rule, _spec=spec, _engine=core.Section(spec))
        if self._engine.is_family() or (code and code._shape):
            self.__dict__["_shape"] = shape = family.probe(self)
            if self._engine.shape() != shape:
                self.__dict__["_engine"] = core.Section(assembly.widened(spec, shape))
        if skipped is not None and np.any(skipped):
            self.__dict__.update(skipped=skipped, _engine=skipping.Skipping(self._engine, skipped))

    def _rebuild(self, fields: dict[str, Any]) -> None:
        """Without a warning: copies, members and pickles would only repeat that of the original."""
        self._build(**fields)

    def _replace(self, **changes: Any) -> Self:
        return super()._replace(**changes)._doubted(self._of_source)

    def _doubted(self, of_source: Iterable[DesignWarning]) -> Self:
        self.__dict__["_of_source"] = tuple(of_source)
        return self

    def _identity(self) -> Any:
        """Neither the place of the steel among the regions counts, nor the code's own units of force and moment."""
        parts = sorted(self.parts, key=lambda part: isinstance(part, Steel))
        code = self.code and self.code._replace(units=self.units)
        return tuple((self._fields | {"parts": tuple(parts), "code": code}).values())

    @property
    def warnings(self) -> tuple[DesignWarning, ...]:
        """Each `DesignWarning` about this section, whatever Python's own filters and other threads do."""
        return self._warnings

    @cached_property
    def _warnings(self) -> tuple[DesignWarning, ...]:
        return doubts.warnings_of(self._whole)

    @cached_property
    def _objections(self) -> list[DesignWarning]:
        return doubts.objections(self._whole)

    def _require_credible(self, but: str = "") -> None:
        """Raises if a verdict on it would be false or not covered, `but` for one kind of doubt."""
        if self._objections:
            refuse(each for each in self._objections if each.kind != but or not but)

    @property
    def _column_settings(self) -> dict[str, Any] | None:
        pairs = self.__dict__["column"]
        return pairs and dict(pairs)

    def _require_no_column(self, what: str) -> None:
        if self._column_settings:
            raise ValueError(
                f"this section has a column, whose slenderness would be lost: use section.column.{what}, which takes "
                "the loads at both ends. For the section alone, use section.column.section"
            )

    def __repr__(self) -> str:
        options: dict[str, Any] = self._fields | {"column": self._column_settings}
        options["skip_invalid"] = True if options.pop("skipped", None) is not None else None
        return call_repr(type(self).__name__, *options.pop("parts"), **options)
