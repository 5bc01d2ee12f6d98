"""The forces of a load table in kN and kNm, as its tests state them."""

KILO = [1e3, 1e6, 1e6]


def rounded(loads):
    return (loads.forces / KILO).round(9).tolist()
