"""Design codes. Each is an immutable object with its national parameters, and makes laws from grades.

Laws come in the stress unit of the code's `units`. A section takes the code that made its laws, and applies its
strength reduction, its caps on N and its minimum eccentricity.
"""

from ._aci import ACI318_19, ACI318_25
from ._as import AS3600_2018
from ._code import Code
from ._csa import CSA_A23_3_19
from ._ec2_2004 import EC2_2004
from ._ec2_2023 import EC2_2023
from ._is import IS456_2000
from ._mc90 import MC90
from ._nbr import NBR6118_2023
from ._nzs import NZS3101_2006

__all__ = [
    "ACI318_19",
    "ACI318_25",
    "AS3600_2018",
    "CSA_A23_3_19",
    "EC2_2004",
    "EC2_2023",
    "IS456_2000",
    "MC90",
    "NBR6118_2023",
    "NZS3101_2006",
    "Code",
]
