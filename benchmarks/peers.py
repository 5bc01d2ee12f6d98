"""The standard column in other programs, each behind this project's signs.

A method takes arrays and returns a function without arguments that runs the cases one by one, so that
converting the arguments is not timed, and another that converts what that returns.
"""

import numpy as np
from workload import OUTLINE, XY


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
