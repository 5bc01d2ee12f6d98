"""The worked examples in data/published.json, each with its source."""

import json

import pytest
import rcsection as rc
from rcsection import laws

from .sections import DATA

CASES = json.loads((DATA / "published.json").read_text())


def queries(chosen):
    pairs = [(case, query) for case in CASES for query in case["queries"] if chosen(case, query)]
    return pytest.mark.parametrize(("case", "query"), pairs, ids=[f"{c['id']}-{q['name']}" for c, q in pairs])


def law_of(material):
    match material:
        case {"law": "block"}:
            return laws.StressBlock(material["stress"], material["depth_ratio"], material["eps_cu"])
        case {"law": "parabola_rectangle"}:
            return laws.ParabolaRectangle(*(material[key] for key in ("fc", "eps_c2", "eps_cu", "n")))
        case {"law": "elastic_plastic"}:
            return laws.ElasticPlastic(material["fy"], material["E"])
        case {"law": "bilinear", "fy": fy, "E": modulus}:
            slope = (material["fu"] - fy) / (material["eps_at_fu"] - fy / modulus)
            return laws.ElasticPlastic(fy, modulus, material["eps_limit"], slope)
        case {"law": "rigid_plastic", "f_compression": strength, "f_tension": tension}:
            return laws.ElasticPlastic(strength, strength * 1e6) if tension else laws.StressBlock(strength, 1, 0.003)
    return laws.Linear(material["E"], tension=material["law"] == "linear")


def section_of(case, query, **options):
    law = {name: law_of(material) for name, material in case["materials"].items()}
    regions = [{"outline": case["outline"], "material": "concrete"}, *case.get("steel_regions", [])]
    return rc.Section(
        *(rc.Region(rc.shapes.Polygon(region["outline"]), law[region["material"]]) for region in regions),
        *(
            rc.Bars([(x, y)], law[material], area, prestrain=prestrain)
            for x, y, area, material, prestrain in query.get("bars", case["bars"])
        ),
        deduct=case["deduct"],
        reference=case["reference"],
        **options,
    )


def with_point_bars(section):
    """StructurePoint deducts each bar whole, once the block reaches its centre. So do 400 thin bars in its place."""

    def thinned(bars):
        return rc.Bars(bars.xy.repeat(400, 0), bars.law, bars.areas.repeat(400) / 400, prestrain=bars.prestrain)

    parts = (thinned(part) if isinstance(part, rc.Bars) else part for part in section.parts)
    return section._replace(parts=tuple(parts), intended=["overlap", *(section.intended or ())])


def ultimate_state(section, case, query):
    if query["type"] == "at_N":
        return section.capacity(query["N"] * case["force_factor"], na_angle=query["na_angle"])
    if query["type"] == "at_eps_t":
        deepest = max(y for _, y in case["outline"]) - min(bar[1] for bar in case["bars"])
        return section.ultimate(deepest * 0.003 / (0.003 + query["eps_t"]))
    depth = {"pure_compression": float("inf"), "pure_tension": -float("inf")}.get(query["type"]) or query["c"]
    return section.ultimate(depth, query["na_angle"])


def assert_published(case, query, ours):
    expected = {key: value for key, value in query["expected"].items() if key in ours}
    assert expected
    assert {key: ours[key] for key in expected} == pytest.approx(expected, rel=case["tolerance"])


def member_case(name):
    """The inputs of a case in members-and-service.json, and its figures, each within its tolerance."""
    case = next(each for each in json.loads((DATA / "members-and-service.json").read_text()) if each["id"] == name)
    return case["inputs"], {key: pytest.approx(value, abs=room) for key, (value, room) in case["expected"].items()}
