"""The assumptions that a user may change before a war model is fitted."""

from dataclasses import dataclass
from typing import Literal

ModelName = Literal["flows", "allocation"]

# The gamma to assume where no deaths by age are known: shape 4 and scale 6.
ASSUMED_PEAK, ASSUMED_SPREAD = 18.0, 12.0


@dataclass(frozen=True)
class Settings:
    """Everything that causes a refit.

    `peak` and `spread` are the gamma's mode and standard deviation in years of age. The flow model needs
    both; the allocation model fits whichever is None to the deaths by age. The second gamma is added to
    the first with the weight `weight2`, where 1 is the equal sum of the 2005 paper's equation 3.
    `toll` multiplies the reported military deaths. The lambdas and `migration` act on the flow model alone.
    """

    model: ModelName = "flows"
    peak: float | None = None
    spread: float | None = None
    weight2: float = 0.0
    peak2: float = 24.0
    spread2: float = 4.0
    lambda1: float = 10.0
    lambda2: float = 5.0
    lambda3: float = 1.0
    lambda4: float = 0.1
    migration: bool = False
    toll: float = 1.0
