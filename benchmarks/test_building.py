"""A million rows of an export, over 200 sections and 8,000 members, beside pandas reading the same file."""

import subprocess
import sys

import numpy as np
import pytest
import rcsection as rc
from test_memory import probe
from workload import EXAMPLES

pd = pytest.importorskip("pandas")
ROWS, SECTIONS, EACH = 1_000_000, 200, 125
#: Without these two words there would be no verdict: some members pass in one reading alone, and most are slender.
SCHEDULE = 'version = 1\naxes = "local"\nwaive_length = true\n'


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """The columns are those of ETABS. The minimum eccentricity raises a moment in two rows of three."""
    folder, rng, row = tmp_path_factory.mktemp("building"), np.random.default_rng(0), np.arange(ROWS)
    column, schedule = (EXAMPLES / "ec2-column.toml").read_text(), SCHEDULE
    for k in range(SECTIONS):
        (folder / f"{k}.toml").write_text(
            column.replace("width = 400, height = 600", f"width = {400 + k}, height = {700 - k}")
        )
        schedule += f'[[members]]\nsection = "{k}.toml"\nmember = ["C{k}"]\n'
    (folder / "schedule.toml").write_text(schedule)
    member, station = row // EACH, row % EACH % 3 * 1.6
    names = {
        "Story": ("Story", member // SECTIONS),
        "Column": ("C", member % SECTIONS),
        "Output Case": ("ULS", row % EACH // 3),
    }
    table = {name: np.char.add(word, numbers.astype(str)) for name, (word, numbers) in names.items()}
    table |= {"Unique Name": member, "Case Type": "Combination", "Step Type": "", "Station": station}
    table["P [kN]"] = -rng.uniform(0, 2500, ROWS)
    for name, spread in {"V2": 50, "V3": 50, "T": 5, "M2 [kNm]": 50, "M3 [kNm]": 80}.items():
        table[name] = rng.normal(0, spread, ROWS)
    pd.DataFrame(table | {"Element": member, "Elem Station": station}).round(4).to_csv(
        folder / "forces.csv", index=False
    )
    return str(folder / "schedule.toml"), str(folder / "forces.csv")


def test_pandas(timed, files):
    assert len(timed("pandas, a million rows", lambda: pd.read_csv(files[1]), rounds=3)) == ROWS


def test_python(timed, files):
    assert timed("building, a million rows", lambda: rc.check_building(*files).passes, rounds=3).all()


def test_pandas_as_a_program(timed, files):
    command = [sys.executable, "-c", f"import pandas; print(len(pandas.read_csv({files[1]!r})))"]
    assert (
        int(timed("pandas, a million rows, as a program", lambda: subprocess.check_output(command), rounds=3)) == ROWS
    )


def test_command(timed, files):
    command = [sys.executable, "-m", "rcsection", "building", *files]
    printed = timed("building, a million rows, as a program", lambda: subprocess.check_output(command), rounds=3)
    assert b"PASSES in 8,000" in printed


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_memory(noted, files):
    peak = probe(f"assert rc.check_building(*{files!r}).passes.all()\nprint(peak() / 2**10)")
    noted("peak memory, a building of a million rows [MiB]", peak)
    assert peak > 0
