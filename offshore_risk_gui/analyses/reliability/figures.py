"""A result as `offshore-risk run --json` gives it, and as links read it."""

from dataclasses import asdict
from typing import Any

from offshore_risk_gui.analyses.reliability.result import Method, ReliabilityResult, SimulationFigures
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.surfaces import api as surfaces
from offshore_risk_gui.analyses.reliability.systems import extension as systems
from offshore_risk_gui.analyses.reliability.target import beta_interval, compliance


def figures(analysis: Reliability, result: ReliabilityResult) -> dict[str, Any]:
    target, check = analysis.target_beta, result.check
    return {
        "pf": result.pf,
        "beta": result.beta,
        "interval": result.interval,
        "beta_interval": beta_interval(result),
        "method": result.method.value if result.method else None,
        "reference_period": analysis.reference_period,
        "target_beta": target,
        "target": None if target is None else compliance(result, target)[0].value,
        "methods": _methods(result),
        "check": {"method": check[0].value, **_simulation(check[1])} if check else None,
        "sweep": asdict(result.sweep) if result.sweep else None,
        "surfaces": surfaces.figures(result.surfaces),
        **systems.figures(analysis, result.systems),
    }


def _methods(result: ReliabilityResult) -> dict[str, Any]:
    methods: dict[Method, Any] = {method: asdict(each) for method, each in result.moments.items()}
    if result.sought_design_point:
        form = asdict(result.form) if result.form else {"pf": None, "beta": None}
        methods[Method.FORM] = {"converged": result.form is not None, **form}
    if result.sorm:
        methods[Method.SORM] = asdict(result.sorm)
    methods |= {method: _simulation(run) for method, run in result.simulations.items()}
    return {method.value: each for method, each in methods.items()}


def _simulation(run: SimulationFigures) -> dict[str, Any]:
    return {key: value for key, value in vars(run).items() if key != "history"}
