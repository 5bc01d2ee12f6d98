"""The public names. Programs rely on them, so none may go; and each new one is a promise."""

import rcsection as rc

NAMES = {
    rc: "BarDesign Bars Building Check Column ColumnCheck Comparison Contour DesignWarning Diagram Extremes Fibres "
    "InputError Loads MomentCurvature Properties Region RequiredSteel Section Service SmearedLine SmearedRing State "
    "Study Surface Units __version__ bar_area check_building codes compare deadline design_bars laws read_loads "
    "read_section shapes stack sweep tie_pressure tie_ultimate_strain write_section",
    rc.laws: "ElasticPlastic Law Linear Mander ParabolaRectangle Piecewise Polynomial Sargin SpallingCover "
    "StressBlock WithTension",
    rc.shapes: "Annulus Box C Circle I L MultiPolygon Polygon Rectangle Shape T U",
    rc.codes: "ACI318_19 ACI318_25 AS3600_2018 CSA_A23_3_19 Code EC2_2004 EC2_2023 IS456_2000 MC90 NBR6118_2023 "
    "NZS3101_2006",
}
MEMBERS = {
    rc.Section: "axial_range capacity check column contour control_points cracking_moment diagram equilibrium forces "
    "gross_properties moment_curvature nominal outlines plot reference required_steel service shape skipped steel_area "
    "stiffness surface to_dict transformed_properties ultimate warnings",
    rc.State: "bar_strain bar_stress bending_stiffness breakdown depth extremes forces limit moment_angle mx my n "
    "na_angle nominal ok phi plot section shape status strain stress_at table to_dict",
    rc.Check: "loads origin passes path state table to_dict utilisation warnings",
    rc.Column: "capacity check required_steel shape",
    rc.ColumnCheck: "along by column deflection ends forces governs n passes plot shape steps table "
    "to_dict utilisation warnings",
    rc.Service: "concrete_stress crack_width cracked loads mean_strain ok plot shape state steel_stress table to_dict",
    rc.Loads: "case forces labels mapping member notes rows station story table to_dict",
    rc.Building: "notes passes skipped table to_dict utilisation write",
}


def test_the_public_names():
    assert {module: sorted(module.__all__) for module in NAMES} == {key: text.split() for key, text in NAMES.items()}
    members = {kind: [name for name in dir(kind) if not name.startswith("_")] for kind in MEMBERS}
    assert members == {kind: text.split() for kind, text in MEMBERS.items()}
