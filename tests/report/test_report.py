"""The report, in a browser."""

import hashlib
import html
import re
import shutil

import numpy as np
import pytest
import rcsection as rc
from playwright.sync_api import sync_playwright
from support.browser import CHROMIUM, needs_browser
from support.command import run
from support.sections import EXAMPLES

HOSTILE = "</script><img src=x onerror=window.broken=1> $\\frac$ %{x} &amp;"


def report_of(folder, section, rows):
    (folder / "a.csv").write_text("case,N [kN],Mx [kNm],My [kNm]\n" + "\n".join(rows))
    (folder / "a.toml").write_text(section)
    return run("check", folder / "a.toml", folder / "a.csv", "--report", folder / "r.html"), folder / "r.html"


@needs_browser
def test_it_opens_offline_prints_and_keeps_labels_as_text(tmp_path):
    section = (EXAMPLES / "ec2-column.toml").read_text().replace('"Column C4"', f"'{HOSTILE}'")
    done, file = report_of(tmp_path, section, [f"{HOSTILE},2000,900,50", "light,500,50,50"])
    assert done.code == 1
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=["--enable-unsafe-swiftshader"])
        page, requests, errors = browser.new_page(offline=True), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", errors.append)
        page.goto(file.as_uri())
        page.wait_for_selector("body.live", timeout=120_000)
        assert page.inner_text("h1") == page.inner_text("#cases tbody td") == HOSTILE
        assert "FAILS under 1 of 2 loads" in page.inner_text("#verdict")
        for words in ("alpha_cc = 0.85", "no slenderness", "C30/37", "moments are about (0, 0) mm"):
            assert words in page.inner_text("body")
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 5
        assert page.evaluate("document.getElementById('surface').data.map(trace => trace.name)")[1:] == [
            "passes",
            "fails",
        ]
        assert (page.evaluate("window.broken"), errors) == (None, [])
        assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [file.as_uri()]
        page.emulate_media(media="print")
        assert (page.is_visible("#still"), page.is_visible("#surface")) == (True, False)
        browser.close()


def test_its_size_does_not_follow_the_loads(tmp_path):
    loads = np.random.default_rng(0).uniform([0, -200, -100], [3000, 200, 100], (100_000, 3))
    loads[77_777] = 1500, 700, 0
    rows = [f"case {i},{n:.2f},{mx:.2f},{my:.2f}" for i, (n, mx, my) in enumerate(loads.tolist())]
    done, file = report_of(tmp_path, (EXAMPLES / "column.toml").read_text(), rows)
    assert (done.code, file.stat().st_size < 4e6) == (1, True)
    assert "FAILS under 1 of 100,000 loads" in file.read_text()
    assert "<bdi>case 77777</bdi>" in file.read_text()


@pytest.mark.parametrize(("name", "row"), [("aci-column", "a,1e6,0,0"), ("l-wall", "a,0,0,0"), ("pile", "a,-1e9,5,5")])
def test_loads_far_from_the_surface(tmp_path, name, row):
    done, file = report_of(tmp_path, (EXAMPLES / f"{name}.toml").read_text(), [row])
    assert (done.err, file.read_text().count("<img")) == ("", 5)


def table_of(page, name):
    """The cells of each row of the table with this id, less its heading."""
    body = re.search(f'id="{name}".*?</thead>(.*?)</table>', page, re.DOTALL)[1]
    return [
        [html.unescape(cell.strip()) for cell in re.findall(r"<td[^>]*>([^<]*)", row)] for row in body.split("<tr>")[1:]
    ]


def numbers(rows):
    return np.array([[float(cell or "nan") for cell in row] for row in rows])


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("ec2-column", "4000,10,150"),
        ("aci-column", "900,700,200"),
        ("aci-column", "3000,1,0"),
        ("aci-column", "690.8,104.84,0"),
        ("core-wall", "3000,-48000,-2500"),
        ("hollow-pier", "300000,200000,50000"),
        ("pile", "-300,50,0"),
    ],
)
def test_the_calculation_can_be_followed_from_the_page(tmp_path, name, load):
    section = rc.read_section(EXAMPLES / f"{name}.toml")
    page = report_of(tmp_path, (EXAMPLES / f"{name}.toml").read_text(), [f"a,{load}"])[1].read_text("utf-8")
    rows, scale = table_of(page, "pieces"), np.array(section.units.scale)
    pieces, sums = numbers(row[1:] for row in rows if len(row) > 4), numbers(row[1:] for row in rows if len(row) == 4)
    *_, checked, resistance = numbers(row[1:] for row in table_of(page, "resistance"))
    area, x, y, strain, stress, displaced, *forces = pieces.T
    near = {"abs": 2e-4 * np.abs(pieces[:, 6:]).max()}
    assert pieces[:, 6:].sum(0) == pytest.approx(sums[0], **near)
    phi = float(found[1]) if (found := re.search(r"Times phi = ([\d.]+)", page)) else 1
    assert phi * sums[0] == pytest.approx(resistance, **near)
    own = np.isfinite(area * x)
    by_hand = (area * stress * [1 + 0 * x, y, x])[:, own] / scale[:, None]
    assert by_hand == pytest.approx(np.array(forces)[:, own], abs=5 * near["abs"])
    usage = float(re.search(r"Utilisation, by .* = ([\d.]+)", page)[1])
    assert checked == pytest.approx(usage * resistance, rel=3e-3, abs=1e-3)
    e0, kx, ky = (float(each.replace(" ", "")) for each in re.search(r"e = (\S+) (. \S+) y (. \S+) x", page).groups())
    bars = np.isfinite(strain)
    assert 1000 * (e0 + kx * y + ky * x)[bars] == pytest.approx(
        strain[bars], abs=2e-4 * np.abs(strain[bars]).max(initial=0)
    )
    if np.isfinite(displaced).any():
        for index, row in enumerate(rows):
            if place := re.search(r"in the block at \((.*), (.*)\)", row[0]):
                x[index], y[index] = place.groups()
        deducted = next(numbers([row[7:]])[0] for row in rows if "displaces" in row[0])
        assert -np.nansum(displaced * area * [1 + 0 * x, y, x], 1) / scale == pytest.approx(
            deducted, rel=1e-3, abs=0.02
        )


def test_the_heading_the_materials_and_the_control_points(tmp_path):
    path, report = EXAMPLES / "ec2-column.toml", tmp_path / "r.html"
    run("check", path, "--load", "0,300,0", "--report", report, "--checker", "<i>B", "--date", "3 May")
    page = report.read_text("utf-8")
    for words in (hashlib.sha256(path.read_bytes()).hexdigest(), "&lt;i&gt;B", "3 May", "0.85 x 30 / 1.5", "(3.15)"):
        assert words in page
    assert "ParabolaRectangle" not in page
    assert table_of(page, "bars")[0][:7] == ["1", "main bars", "20.0", "314.16", "-150.00", "-250.00", "40.00"]
    points = rc.read_section(path).control_points()
    del points["tension_controlled"]
    expected = [state.forces / [1e3, 1e6, 1e6] for state in points.values()]
    assert numbers(row[1:] for row in table_of(page, "points")) == pytest.approx(np.array(expected), abs=0.05)


@needs_browser
def test_a_building_of_500_members_is_small_and_sorts(tmp_path):
    rows = (f"S{i % 20},C{i // 20},{HOSTILE},{300 + i},{i % 97},20" for i in range(500))
    (tmp_path / "a.csv").write_text("Story,Member,Case,N [kN],Mx [kNm],My [kNm]\n" + "\n".join(rows))
    for name in ("ec2-column", "core-wall"):
        shutil.copy(EXAMPLES / f"{name}.toml", tmp_path)
    entries = {"ec2-column": '["C?"]', "core-wall": '["C??"]'}.items()
    members = "".join(f'[[members]]\nsection = "{name}.toml"\nmember = {names}\n' for name, names in entries)
    (tmp_path / "s.toml").write_text(f"version = 1\nproject = '{HOSTILE}'\n{members}")
    assert run("building", tmp_path / "s.toml", tmp_path / "a.csv", "--report", tmp_path / "r.html").code == 0
    assert (tmp_path / "r.html").stat().st_size < 500_000
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        page = browser.new_page(offline=True)
        page.goto((tmp_path / "r.html").as_uri())
        assert (page.inner_text("h1"), page.evaluate("window.broken")) == (HOSTILE, None)
        for first in ("300", "799"):
            page.click("#members th:nth-child(6)")
            assert page.inner_text("#members tbody td:nth-child(6)") == first
        assert (page.locator("#members tbody tr").count(), page.locator(".sheet").count()) == (500, 2)
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 8
        browser.close()


def test_a_slender_member_is_listed_with_the_load_that_failed_it_and_equal_loads_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, outline = rc.codes.ACI318_19(), rc.shapes.Rectangle(300, 300)
    bars = rc.Bars.perimeter(outline, code.steel(420), cover_to_centre=50, nx=3, ny=3, diameter=20)
    column = {"length": 6000, "creep": 0.6}
    rc.write_section(rc.Section(rc.Region(outline, code.concrete(28)), bars, column=column), "s.toml")
    (tmp_path / "b.toml").write_text('version = 1\naxes = "local"\n[[members]]\nsection = "s.toml"\nmember = "*"')
    rows = ["Story,Column,Output Case,Case Type,Step Type,Station,P,M2,M3", ",,,,,m,kN,kN-m,kN-m"]
    for member, low, high in ("C1", 100, 420), ("C2", 500, 1500):
        rows += [f"S,{member},U1,Combination,,0,-{low},2,95", f"S,{member},U1,Combination,,6,-{high},2,-50"]
        rows += [f"S,{member},U2,Combination,{step},{at},-200,2,10" for at in (0, 6) for step in ("Max", "Min")]
    (tmp_path / "f.csv").write_text("\n".join(rows))
    building = rc.check_building("b.toml", "f.csv")
    table = building.table()
    assert table["limit"].tolist() == ["second_order_limit", "stability"]
    # The least moment of 24 mm, magnified by 1.4 times the utilisation; and for buckling, the first-order load.
    expected = [[420e3, 95e6, 420e3 * 24 * 1.4 * table["utilisation"][0]], [1500e3, 95e6, 2e6]]
    assert np.c_[table["n"], table["mx"], table["my"]] == pytest.approx(np.array(expected))
    building.write("r.html")
    page = (tmp_path / "r.html").read_text()
    assert page.count("C2 / U2") == 1
    assert not re.search(r">\d{10,}<", page)
    assert page.index('id="members"') < page.index('class="facts"')
