"""Making a scenario from a HAZOP consequence."""

from offshore_risk_gui.analyses.hazop.spec import Hazop
from offshore_risk_gui.analyses.lopa.sources import HazopRows
from offshore_risk_gui.analyses.lopa.spec import Lopa, Scenario
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import unused_name
from offshore_risk_gui.model.sheets import SheetEdit
from offshore_risk_gui.model.study import Study

_FIRST_TO_FILL = "initiating_frequency"


def send_to_lopa(study: Study, hazop: Hazop, consequence_id: Id) -> SheetEdit:
    """Add a scenario that follows the consequence, or go to the one that does already."""
    rows, lopas = HazopRows([hazop]), study.analyses_of(Lopa)
    row = rows.get(consequence_id)
    if row is None:
        raise Refusal("Choose a row that has a consequence to send to LOPA.")
    for lopa in lopas:
        for scenario in lopa.scenarios:
            if scenario.source == consequence_id:
                message = f"This consequence is already {scenario.caption} of “{lopa.caption}”."
                return SheetEdit(study, scenario.id, _FIRST_TO_FILL, message)

    # The LOPA that serves this HAZOP already, else one that is still empty.
    serving = [lopa for lopa in lopas if any(rows.get(scenario.source) for scenario in lopa.scenarios)]
    empty = [lopa for lopa in lopas if not lopa.scenarios]
    new = Lopa(name=unused_name("LOPA", {analysis.name for analysis in study.analyses}))
    lopa = next(iter(serving + empty), new)
    scenario = Scenario(source=consequence_id, cause=row.cause.text, consequence=row.consequence.text)
    lopa = lopa.replace(scenarios=(*lopa.scenarios, scenario))
    message = f"Added {lopa.scenarios[-1].caption} to “{lopa.caption}”."
    return SheetEdit(study.with_analysis(lopa), scenario.id, _FIRST_TO_FILL, message)
