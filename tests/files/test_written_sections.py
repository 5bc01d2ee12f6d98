"""Version 2 of the section file, and files that are written."""

import math

import numpy as np
import pytest
import rcsection as rc
from support.sections import DATA, EXAMPLES

TEXT = (EXAMPLES / "ec2-column.toml").read_text()
FILES = [*sorted(EXAMPLES.glob("*.toml")), *sorted(DATA.glob("section-*.toml"))]


def read(tmp_path, text):
    (tmp_path / "a.toml").write_text(text)
    return rc.read_section(tmp_path / "a.toml")


def test_version_2_opens_whole():
    section = rc.read_section(DATA / "section-v2.toml")
    wall, core = section.parts[:2]
    assert section.gross_properties().area == pytest.approx(720000 + 400 * 200 + 10000 + 70000)
    assert section.steel_area == pytest.approx(8 * 100 * np.pi + 40 * 100 + 6 * 0.2 * 25.4**2)
    assert (wall.law.fct, wall.law.eps_zero, core.law.pressure) == pytest.approx((2.896, 0.001, 1.701), rel=1e-3)
    assert (core.name, section.intended, section.code.min_eccentricity) == (None, ("overlap",), True)


@pytest.mark.parametrize("version", [1, 2])
def test_the_versions_have_the_same_defaults(tmp_path, version):
    text = TEXT.replace("version = 2", f"version = {version}")
    assert read(tmp_path, text).code.min_eccentricity
    new = text.replace("nx = 4", "nx = 20").replace("ny = 4", "ny = 2").replace("diameter = 20", "diameter = 17")
    with pytest.raises(ValueError, match=r'a\.toml: bars coincide or overlap.*add "overlap" to intended'):
        read(tmp_path, f'doubtful = "error"\n{new}')
    with pytest.warns(rc.DesignWarning, match="overlap"):
        doubled = read(tmp_path, new)
    with pytest.raises(ValueError, match="overlap"):
        doubled.check([1e6, 0, 0])
    assert len(read(tmp_path, f'intended = ["overlap"]\n{new}').parts[1].xy) == 40


def test_the_core_wall_has_its_four_zones():
    *_, zones, web = parts = rc.read_section(EXAMPLES / "core-wall.toml").parts
    assert [len(part.xy) for part in parts[1:-1]] == [10] * 4
    assert (*zones.xy.max(0), *web.xy.min(0)) == pytest.approx((2445, 5945, 45, 45))


@pytest.mark.parametrize("suffix", [".toml", ".json"])
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_file_is_written_back_equal(tmp_path, path, suffix):
    section = rc.read_section(path)
    rc.write_section(section, tmp_path / f"a{suffix}")
    assert rc.read_section(tmp_path / f"a{suffix}") == section


def test_a_model_from_python_is_written_back_equal(tmp_path):
    strand = rc.laws.Piecewise([-0.03, -0.008, 0, 0.008], [-1800, -1600, 0, 1600], eps_cu=math.inf)
    section = rc.Section(
        rc.Bars([(0, 1 / 3), (50, 0)], strand, [100, 140], prestrain=[0.005, 0.006]),
        rc.Region(rc.shapes.Box(900, 700, 400, 300).moved(0, 200).turned(7), rc.laws.Sargin(38, 0.002, 0.0035, 2)),
        rc.SmearedRing(30, strand, 50, centre=(2000, 0), external=True, name='a "name"\\\n=ü'),
        reference=(1, 2),
    )
    rc.write_section(section, tmp_path / "a.toml")
    assert rc.read_section(tmp_path / "a.toml") == section


def test_a_doubtful_model_is_written_with_its_doubts(tmp_path):
    with pytest.warns(rc.DesignWarning):
        section = read(tmp_path, 'doubtful = "warn"\n' + TEXT.replace("diameter = 20", "diameter = 40"))
    rc.write_section(section, tmp_path / "a.toml")
    with pytest.warns(rc.DesignWarning):
        assert rc.read_section(tmp_path / "a.toml") == section


def test_grades_stay_grades_and_a_family_is_refused(tmp_path):
    rc.write_section(rc.read_section(EXAMPLES / "aci-column.toml"), tmp_path / "a.toml")
    assert 'grade = "5000 psi"' in (tmp_path / "a.toml").read_text()
    family = rc.Section(rc.Region(rc.shapes.Circle([1, 2]), rc.laws.Linear(1)))
    with pytest.raises(ValueError, match="not a family"):
        rc.write_section(family, tmp_path / "a.toml")
    assert rc.read_section(tmp_path / "a.toml").name == "Tied column"
