"""TOML and JSON documents, checked against a schema, with errors that name the key."""

from __future__ import annotations

import difflib
import json
import re
import tomllib
import typing
from collections import Counter
from typing import TYPE_CHECKING, Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from . import text

if TYPE_CHECKING:
    from collections.abc import Iterable

    from pydantic_core import ErrorDetails

MAX_MEGABYTES = 16
#: Of tables and lists within one another. Each part of a dotted key is a level too.
MAX_DEPTH = 32
# The time and the memory that tomllib takes grow with the square of a key's parts, so this is looked for first.
_LONG_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{2 * MAX_DEPTH}}}""")
_TOO_DEEP = f"the file is nested too deeply: the limit is {MAX_DEPTH} levels, with each part of a dotted key as one"
#: The keys whose values are words of the format.
_WORDS = {"axes", "by", "curve", "doubtful", "faces", "intended", "law", "layout", "mirror", "path", "spacing", "type"}


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, defer_build=True)


Schema = TypeVar("Schema", bound=Table)


def suggest(word: object, choices: Iterable[str]) -> str:
    choices = list(choices)
    folded = {choice.casefold(): choice for choice in choices}
    near = difflib.get_close_matches(str(word)[:100].casefold(), folded, n=1, cutoff=0.5)
    return f"did you mean {folded[near[0]]!r}?" if near else f"expected one of: {', '.join(choices)}"


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        raise ValueError(f"the key {Counter(key for key, _ in pairs).most_common(1)[0][0]!r} is given twice")
    return table


def parse(content: str) -> dict[str, Any]:
    """JSON if it opens with a brace, and otherwise TOML."""
    is_json = content.lstrip().startswith("{")
    if not is_json and _LONG_KEY.search(content):
        raise ValueError(_TOO_DEEP)
    try:
        document = dict(json.loads(content, object_pairs_hook=_unique) if is_json else tomllib.loads(content))
    except RecursionError:
        raise ValueError(_TOO_DEEP) from None
    except (json.JSONDecodeError, tomllib.TOMLDecodeError) as error:
        number = re.search(r"line (\d+)", str(error))
        line = content.split("\n")[int(number[1]) - 1].strip()[:120] if number else ""
        hint = "; write decimals with a point" if re.search(r"=\s*-?\d+,\d", line) else ""
        where = f", in {line!r}" if line else ""
        raise ValueError(f"not valid {'JSON' if is_json else 'TOML'}: {error}{where}{hint}") from None
    level: list[Any] = [document]
    for _ in range(MAX_DEPTH):
        inner = (item.values() if isinstance(item, dict) else item for item in level)
        level = [item for items in inner for item in items if isinstance(item, dict | list)]
    if level:
        raise ValueError(_TOO_DEEP)
    return document


def load(path: text.PathLike) -> dict[str, Any]:
    return parse(text.decode(text.read_bytes(path, MAX_MEGABYTES)).replace("\N{NO-BREAK SPACE}", " "))


def check_version(document: dict[str, Any], current: int) -> None:
    version = document.get("version")
    if type(version) is int and version > current:
        raise ValueError(f"the file has format version {version}: open it with a newer rcsection")


def _tables(annotation: Any) -> list[type[Table]]:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return [annotation]
    return [table for argument in typing.get_args(annotation) for table in _tables(argument)]


def _walk(schema: type[Table], location: tuple[int | str, ...]) -> tuple[str, list[str]]:
    """Pydantic's `location` of an error as the user would write it, and the keys that the table there may have."""
    tables, words, is_name = [schema], list[str](), False
    for step in location:
        tagged = [table for table in tables if len(tables) > 1 and step in _tags(table)]
        if is_name:
            words.append(str(step))
            is_name = False
        elif tagged:
            tables = tagged
        elif isinstance(step, int):
            words[-1] += f"[{step + 1}]"
        elif not re.fullmatch(r"float|int|str|list\[.*\]", step):  # Such steps name a union's member, not a key.
            words.append(step)
            if len(tables) == 1 and step in tables[0].model_fields:
                annotation = tables[0].model_fields[step].annotation
                tables, is_name = _tables(annotation), typing.get_origin(annotation) is dict
    return ".".join(words), [key for table in tables for key in table.model_fields]


def _tags(table: type[Table]) -> list[Any]:
    fields = (field.annotation for field in table.model_fields.values())
    return [tag for kind in fields if typing.get_origin(kind) is typing.Literal for tag in typing.get_args(kind)]


def _explain(schema: type[Table], error: ErrorDetails) -> str:
    kind, location, context = error["type"], error["loc"], error.get("ctx", {})
    where, keys = _walk(schema, location[:-1] if kind in ("extra_forbidden", "missing") else location)
    if kind == "extra_forbidden":
        cause = f"unknown key {location[-1]!r}; {suggest(location[-1], keys)}"
    elif kind == "missing":
        cause = f"the key {location[-1]!r} is missing"
    elif kind == "union_tag_invalid":
        choices = re.findall(r"'(.*?)'", context["expected_tags"])
        key, tag = context["discriminator"].strip("'"), context["tag"]
        cause = f"unknown {key} {tag!r}; {suggest(tag, choices)}"
    elif kind == "union_tag_not_found":
        key, given = context["discriminator"].strip("'"), error["input"]
        near = difflib.get_close_matches(key, [str(name) for name in given], n=1, cutoff=0.5)
        cause = f"the key {key!r} is missing" + (f"; is {near[0]!r} meant to be it?" if near else "")
    else:
        cause = f"{error['msg'].removeprefix('Value error, ')}; got {repr(error['input'])[:60]}"
    return f"{where}: {cause}" if where else cause


def _folded(value: Any, key: str = "") -> Any:
    """With the format's own words as it spells them. Formulas and the user's names stay as they are."""
    if isinstance(value, dict) and key not in ("drawing", "grid", "samples"):
        return {name: _folded(each, name) for name, each in value.items()}
    if isinstance(value, list) and (key in _WORDS or any(isinstance(each, dict) for each in value[:1])):
        return [_folded(each, key) for each in value]
    if key not in _WORDS or not isinstance(value, str) or value.startswith("="):
        return value
    return value.upper() if len(value) == 1 else value.lower()  # Shapes such as T have capitals.


def validate(schema: type[Schema], document: dict[str, Any]) -> Schema:
    try:
        return schema.model_validate(_folded(document))
    except ValidationError as error:
        # A misspelt key is reported both as unknown and as missing. The first has the suggestion, so it leads.
        errors = sorted(error.errors()[:50], key=lambda each: each["type"] != "extra_forbidden")
        raise ValueError("\n".join(_explain(schema, each) for each in errors[:8])) from None
