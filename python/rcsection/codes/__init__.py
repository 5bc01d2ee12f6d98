"""Design codes. Each is an immutable object with its national parameters, and makes laws from grades.

Laws come in the stress unit of the code's `units`. Pass the code to ``Section(code=...)`` too: ACI's strength
reduction and the minimum eccentricity belong to the section, not to a law. A code checks the section's strength
alone: no slenderness, shear or detailing.
"""

from ._aci import ACI318_19, ACI318_25
from ._code import Code
from ._europe import EC2_2004, EC2_2023, MC90

__all__ = ["ACI318_19", "ACI318_25", "EC2_2004", "EC2_2023", "MC90", "Code"]
