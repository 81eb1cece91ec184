from collections.abc import Iterable
from typing import TYPE_CHECKING

from offshore_risk_gui.ui.actions import Action

if TYPE_CHECKING:
    from offshore_risk_gui.ui.commands import Commands


def actions(commands: "Commands") -> Iterable[Action]:
    return ()
