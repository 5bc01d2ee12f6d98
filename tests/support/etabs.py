"""A made-up building, as ETABS 22 lays its tables out. Run this to write examples/building/etabs.xlsx."""

from pathlib import Path

import openpyxl

STORIES = "Level 3", "Level 2", "Level 1"
#: Each column's section, and the N and the moment that one story adds, in kN and kNm.
COLUMNS = {
    "C1": ("C400x600", 900, 130),
    "C2": ("C400x600", 1400, 60),
    "C3": ("C400x600", 500, 40),
    "C4": ("D500", 900, 45),
}
FORCES = ["P", "V2", "V3", "T", "M2", "M3"], ["kN"] * 3 + ["kN-m"] * 3


def _forces(n, moment, share):
    """The rows of a gravity combination and of an envelope, at this share of the height."""
    own = moment * (1 - 1.6 * share)
    yield "ULS", "Combination", "", -n, 0, 0, 0, 0.1 * own, 0.3 * own
    yield "Wind", "Combination", "Max", -0.5 * n, 0, 0, 0, 0.2 * abs(own), abs(own)
    yield "Wind", "Combination", "Min", -0.8 * n, 0, 0, 0, -0.2 * abs(own), -abs(own)


def tables():
    """For each sheet: its title, its headings, their units and its rows."""
    levels = list(enumerate(STORIES, 1))
    columns = [
        [story, name, f"{above}{name[1]}", *row[:3], 3 * share, *row[3:]]
        for above, story in levels
        for name, (_, n, moment) in COLUMNS.items()
        for share in (0, 0.5, 1)
        for row in _forces(above * n, above * moment, share)
    ]
    piers = [
        [story, "P1", *row[:3], place, *row[3:6], 0, 0.02 * row[7], row[8]]
        for above, story in levels
        for place, share in (("Top", 0.4), ("Bottom", 0))
        for row in _forces(above * 1200, above * 2400, share)
    ]
    case, sizes = ["Output Case", "Case Type", "Step Type"], ["Width", "Thickness"]
    return {
        "Pier Section Properties": (
            "Pier Section Properties",
            ["Story", "Pier", "AxisAngle", "# Area Objects", "# Line Objects"]
            + [f"{size} {end}" for end in ("Bottom", "Top") for size in sizes]
            + ["Material", "CG Bottom Z", "CG Top Z"],
            ["", "", "deg", "", "", "m", "m", "m", "m", "", "m", "m"],
            [[story, "P1", 90, 4, 0, 4, 0.25, 4, 0.25, "C30", 3.3 * (3 - i), 3.3 * (4 - i)] for i, story in levels],
        ),
        "Pier Forces": ("Pier Forces", ["Story", "Pier", *case, "Location", *FORCES[0]], [""] * 6 + FORCES[1], piers),
        "Frame Sec Def - Conc Rect": (
            "Frame Section Property Definitions - Concrete Rectangular",
            ["Name", "Material", "From File?", "Depth", "Width"],
            ["", "", "", "mm", "mm"],
            [["C400x600", "C30", "No", 600, 400]],
        ),
        "Frame Sec Def - Conc Circle": (
            "Frame Section Property Definitions - Concrete Circle",
            ["Name", "Material", "From File?", "Diameter"],
            ["", "", "", "mm"],
            [["D500", "C40", "No", 500]],
        ),
        "Frame Assigns - Sect Prop": (
            "Frame Assignments - Section Properties",
            ["Story", "Label", "UniqueName", "Section Property"],
            [""] * 4,
            [[story, name, f"{i}{name[1]}", own[0]] for i, story in levels for name, own in COLUMNS.items()],
        ),
        "Element Forces - Columns": (
            "Element Forces - Columns",
            ["Story", "Column", "Unique Name", *case, "Station", *FORCES[0]],
            [""] * 6 + ["m", *FORCES[1]],
            columns,
        ),
    }


def write(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, (title, heads, units, rows) in sheets.items():
        sheet = book.create_sheet(name)
        for row in [f"TABLE:  {title}"], heads, units, *rows:
            sheet.append([round(cell, 6) if isinstance(cell, float) else cell for cell in row])
    book.save(path)


if __name__ == "__main__":
    write(Path(__file__).parents[2] / "examples/building/etabs.xlsx", tables())
