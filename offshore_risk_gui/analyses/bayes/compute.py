"""Which function solves each model."""

from offshore_risk_gui.analyses.bayes import counts, rules, updates
from offshore_risk_gui.analyses.bayes.spec import Model

SOLVERS = {
    Model.RATE: updates.solve_rate,
    Model.PROBABILITY: updates.solve_probability,
    Model.INSPECTION: updates.solve_inspection,
    Model.NORMAL: updates.solve_normal,
    Model.DISCRETE: rules.solve_states,
    Model.TWO_EVENTS: rules.solve_two_events,
    Model.BINOMIAL: counts.solve_binomial,
    Model.KNOWN_LOT: counts.solve_known_lot,
}
