"""The standard column in other programs, each behind this project's signs.

A method takes arrays and returns a function without arguments that runs the cases one by one, so that
converting the arguments is not timed, and another that converts what that returns.
"""

import numpy as np
import pytest
import rcsection as rc
from workload import OUTLINE, XY, column


def peer_or_skip(make):
    try:
        return make()
    except ImportError as error:
        pytest.skip(f"{error}: pip install --group peers")


class Genkai:
    name = "genkai"

    def __init__(self):
        import genkai

        self._genkai = genkai
        self.section = self.build()

    def build(self):
        genkai = self._genkai
        section = genkai.ConcreteSection(OUTLINE, genkai.ConcreteMaterial.eurocode(30))
        # Bars that are not confined carry no compression.
        section.add_bar_array_dia(XY, 20, genkai.SteelMaterial.eurocode(500), confined=True)
        return section

    def forces(self, planes):
        cases, call = (-planes[:, [0, 2, 1]]).tolist(), self.section.section_forces
        return lambda: [call(*case) for case in cases], lambda results: -np.array(results)

    def capacity(self, n, angle):
        cases, call = np.c_[-np.radians(angle), -n].tolist(), self.section.ultimate_bending
        return lambda: [
            call(*case) for case in cases
        ], lambda results: -np.array([(r.n, r.m_x, r.m_y) for r in results])

    def equilibrium(self, loads):
        cases, call = (-loads).tolist(), self.section.nonlinear_stress
        return lambda: [
            call(*case) for case in cases
        ], lambda results: -np.array([r.plane for r in results])[:, [0, 2, 1]]


class GenkaiSection(Genkai):
    """Any one outline of C30/37 with bars of B500."""

    def __init__(self, ours):
        self.ours = ours
        super().__init__()

    def build(self):
        genkai, (region, *steel) = self._genkai, self.ours.parts
        section = genkai.ConcreteSection(corners(region.shape), genkai.ConcreteMaterial.eurocode(30))
        for bars in steel:
            xy, diameter = list(map(tuple, bars.xy)), np.sqrt(4 / np.pi * bars.areas[0])
            section.add_bar_array_dia(xy, diameter, genkai.SteelMaterial.eurocode(500), confined=True)
        return section


def corners(shape):
    if isinstance(shape, rc.shapes.Polygon):
        return list(map(tuple, shape.points))
    x, y = shape.width / 2, shape.height / 2
    right = [(x, -y), (x, y)]
    if isinstance(shape, rc.shapes.T):
        right = [(shape.web / 2, -y), (shape.web / 2, y - shape.flange), (x, y - shape.flange), (x, y)]
    return right + [(-x, y) for x, y in reversed(right)]


class OpenSees:
    """25 x 25 fibres. Concrete01 with a level branch is the parabola-rectangle."""

    name = "OpenSees"

    def __init__(self):
        try:
            import openseespy.opensees as ops
        except RuntimeError as error:  # It needs the system's BLAS and LAPACK.
            raise ImportError(error) from None
        self.ops = ops
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.uniaxialMaterial("Concrete01", 1, -20.0, -0.002, -20.0, -0.0035)
        ops.uniaxialMaterial("ElasticPP", 2, 200e3, 500 / 1.15 / 200e3)
        ops.section("Fiber", 1, "-GJ", 1.0)
        ops.patch("rect", 1, 25, 25, -300.0, -200.0, 300.0, 200.0)
        for x, y in XY:
            ops.fiber(y, x, 100 * np.pi, 2)
        for node, held in ((1, [1] * 6), (2, [0, 1, 1, 1, 0, 0])):
            ops.node(node, 0.0, 0.0, 0.0)
            ops.fix(node, *held)
        ops.element("zeroLengthSection", 1, 1, 2, 1)
        ops.timeSeries("Constant", 1)
        ops.system("FullGeneral")
        ops.numberer("Plain")
        ops.constraints("Plain")
        ops.test("NormDispIncr", 1e-12, 50)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")

    def _solve(self, n, mx, my):
        ops = self.ops
        ops.pattern("Plain", 1, 1)
        ops.load(2, -n, 0.0, 0.0, 0.0, -my, mx)
        ops.analyze(1)
        moved = ops.nodeDisp(2)
        ops.remove("loadPattern", 1)
        ops.reset()
        return -moved[0], moved[5], -moved[4]

    def equilibrium(self, loads):
        cases = loads.tolist()
        return lambda: [self._solve(*case) for case in cases], np.array


class StructuralCodes:
    def __init__(self, integrator="marin"):
        from shapely import Polygon
        from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
        from structuralcodes.materials import constitutive_laws as laws
        from structuralcodes.materials.basic import GenericMaterial
        from structuralcodes.sections import BeamSection

        self.name = f"structuralcodes, {integrator}"
        geometry = SurfaceGeometry(Polygon(OUTLINE), GenericMaterial(2400, laws.ParabolaRectangle(20)), concrete=True)
        steel = GenericMaterial(7850, laws.ElasticPlastic(200e3, 500 / 1.15, eps_su=0.5))
        for point in XY:
            geometry = add_reinforcement(geometry, point, 20, steel)
        self.calculator = BeamSection(geometry, integrator=integrator).section_calculator

    @staticmethod
    def _forces(results):
        return np.array([(-r.n, -r.m_y, r.m_z) for r in results])

    def forces(self, planes):
        cases, call = (planes * [-1, -1, 1]).tolist(), self.calculator.integrate_strain_profile
        return lambda: [call(case) for case in cases], self._forces

    def capacity(self, n, angle):
        cases, call = np.c_[-np.radians(angle), -n].tolist(), self.calculator.calculate_bending_strength
        return lambda: [call(*case) for case in cases], self._forces

    def equilibrium(self, loads):
        cases, call = (loads * [-1, -1, 1]).tolist(), self.calculator.calculate_strain_profile
        return lambda: [call(*case) for case in cases], lambda results: np.array(
            [(-r.eps_a, -r.chi_y, r.chi_z) for r in results]
        )


class ConcreteProperties:
    """Its bars always displace concrete, so their law has the concrete's stress added back."""

    name = "concreteproperties"

    def __init__(self):
        from concreteproperties import stress_strain_profile as laws
        from concreteproperties.concrete_section import ConcreteSection
        from concreteproperties.material import Concrete, SteelBar
        from concreteproperties.pre import add_bar
        from sectionproperties.pre.library import rectangular_section

        ultimate = laws.EurocodeParabolicUltimate(20, 0.002, 0.0035, 2)
        concrete = Concrete("concrete", 2.4e-6, laws.ConcreteLinear(30e3), "grey", ultimate, 3)
        strains = np.sort(np.r_[-1, -1 / 460, np.linspace(0, 0.002, 41), 1 / 460, 1])
        stresses = sum(part.law.stress(strains) for part in column().parts)
        law = laws.SteelProfile(strains.tolist(), stresses.tolist(), 500 / 1.15, 200e3, 1)
        geometry = rectangular_section(600, 400, concrete).shift_section(-200, -300)
        for x, y in XY:
            geometry = add_bar(geometry, 100 * np.pi, SteelBar("steel", 7.85e-6, law, "black"), x, y)
        self.section = ConcreteSection(geometry, moment_centroid=(0, 0))

    def capacity(self, n, angle):
        cases, call = np.c_[-np.radians((angle + 180) % 360 - 180), n].tolist(), self.section.ultimate_bending_capacity
        return lambda: [call(*case) for case in cases], lambda results: np.array([(r.n, r.m_x, r.m_y) for r in results])
