"""A job put together as a limit state in standard normal space. Imported on first use, since it needs numpy."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from offshore_risk_gui.analyses.reliability.joint import JointModel, joint_model
from offshore_risk_gui.analyses.reliability.spec import ReliabilityJob
from offshore_risk_gui.analyses.reliability.surfaces import api as surfaces
from offshore_risk_gui.analyses.reliability.surfaces.responses import Responses
from offshore_risk_gui.analyses.reliability.systems import extension as systems
from offshore_risk_gui.analyses.reliability.variables import Variable
from offshore_risk_gui.core.formula import Formula, parse_formula
from offshore_risk_gui.core.formula.program import Action, Step
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.modes import Mode, formula_modes

_ADD, _MULTIPLY, _DIVIDE = (Step(Action.APPLY, name, arguments=2) for name in ("add", "multiply", "divide"))


@dataclass(frozen=True)
class Assembly:
    job: ReliabilityJob
    responses: Responses
    formula: Formula
    """As typed, with a line ahead of it for each fitted response."""
    g: Formula
    """What is assessed: the system's g if modes are listed."""
    joint: JointModel
    state: LimitState

    @classmethod
    def of(cls, job: ReliabilityJob) -> Self:
        """Raises Refusal."""
        typed = parse_formula(job.limit_state)
        responses = surfaces.fit(job.surfaces, [variable.name for variable in job.variables], typed.inputs)
        formula = _with_responses(typed, responses)
        g, joint = systems.assessed(formula, job.systems.system), joint_model(job.variables, job.correlations)
        return cls(job, responses, formula, g, joint, joint.limit_state(g.evaluate, g.inputs))

    @property
    def variables(self) -> Mapping[str, Variable]:
        return {variable.name: variable for variable in self.job.variables}

    @property
    def modes(self) -> list[Mode]:
        """The branches of g, which every search for its failure regions must be given."""
        return formula_modes(self.g, self.joint.constants)

    def with_variable(self, variable: Variable) -> Self:
        """With this in place of the variable of its name. Raises Refusal."""
        job = self.job.replace(variables=tuple({**self.variables, variable.name: variable}.values()))
        joint = joint_model(job.variables, job.correlations)
        return replace(self, job=job, joint=joint, state=joint.limit_state(self.g.evaluate, self.g.inputs))


def _with_responses(formula: Formula, responses: Responses) -> Formula:
    """As lines of the formula, the responses serve its modes and observations too."""
    if not responses.fits:
        return formula
    # No line that is typed can have a name with a space.
    scaled = [f"scaled {name}" for name in responses.inputs]
    steps = []
    for (name, span), stored in zip(responses.inputs.items(), scaled, strict=True):
        steps += [Step(Action.LOAD, name), _number(-span.centre), _ADD, _number(span.scale), _DIVIDE]
        steps.append(Step(Action.STORE, stored))
    for name, fit in responses.fits.items():
        steps.append(_number(0))
        for term, coefficient in zip(fit.polynomial.terms, fit.polynomial.coefficients.tolist(), strict=True):
            factors = (step for axis in term for step in (Step(Action.LOAD, scaled[axis]), _MULTIPLY))
            steps += [_number(coefficient), *factors, _ADD]
        steps.append(Step(Action.STORE, name))
    inputs = dict.fromkeys(responses.inputs, formula.inputs[next(iter(responses.fits))])
    inputs |= {name: token for name, token in formula.inputs.items() if name not in responses.fits}
    return replace(formula, steps=(*steps, *formula.steps), inputs=inputs)


def _number(value: float) -> Step:
    return Step(Action.NUMBER, number=value)
