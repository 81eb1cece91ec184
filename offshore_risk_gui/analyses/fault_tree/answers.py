"""What the diagram and the result tables ask about a fault tree after its result."""

from collections.abc import Collection
from contextlib import suppress

from offshore_risk_gui.analyses.fault_tree.evaluation import quantified, top_figure
from offshore_risk_gui.analyses.fault_tree.gate_figures import gate_figures, initiated, supposing
from offshore_risk_gui.analyses.fault_tree.job import FaultTreeJob
from offshore_risk_gui.analyses.fault_tree.results import GateProbabilities, MoreSets, SetPage, WhatIf, WhatIfAnswer
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.methods.logic.structure import TooLarge


def answer(
    job: FaultTreeJob, question: GateProbabilities | WhatIf | MoreSets, progress: Progress
) -> dict[Id, float] | WhatIfAnswer | SetPage:
    if isinstance(question, MoreSets):
        return quantified(job, progress).more_sets(question)
    base = gate_figures(job, question.gates, progress)
    if isinstance(question, GateProbabilities):
        return base
    return WhatIfAnswer(base, _what_if(job, supposing(job, dict(question.states)), question.gates, progress))


def _what_if(job: FaultTreeJob, changed: FaultTreeJob, gates: Collection[Id], progress: Progress) -> dict[Id, float]:
    top = job.gate_ids[-1]
    found = gate_figures(changed, set(gates) - {top}, progress)
    with suppress(TooLarge):
        if (figure := top_figure(changed, progress)) is not None:
            found[top] = figure
    # Setting a link or a group member may cut a gate off from its initiators, and it would then change its unit.
    for gate in (initiated(job) - initiated(changed) - {top}) & found.keys():
        if found[gate]:
            del found[gate]
    return found
