"""What a fatigue reliability analysis gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from offshore_risk_gui.model.kind import Result
from offshore_risk_gui.report.blocks import Block


@dataclass(frozen=True, kw_only=True)
class FatigueReliabilityResult(Result):
    figures: Mapping[str, Any]
    blocks: tuple[Block, ...]
