"""The probability-of-detection curves of an analysis, and their chart."""

import numpy as np

from offshore_risk_gui.analyses.fatigue_reliability.spec import POD_PRESETS, POD_SOURCE, FatigueReliability, Pod, number
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.methods.fatigue.inspection import Detection
from offshore_risk_gui.report.blocks import Axis, Chart, Series


def detection(job: FatigueReliability, pod: Pod) -> Detection:
    if pod is Pod.EXPONENTIAL:
        return Detection(number(job, "pod_mean"))
    return (
        Detection(*POD_PRESETS[pod]) if pod in POD_PRESETS else Detection(number(job, "pod_x0"), number(job, "pod_b"))
    )


def detection_chart(job: FatigueReliability) -> Chart:
    curves = {pod: detection(job, pod) for pod in Pod if pod in job.pods_used}
    sizes = [curve.depth for curve in curves.values()]
    depths = np.geomspace(min(sizes) / 50, max(sizes) * 50, 120)
    series = [Series(pod.label, depths.tolist(), curve.found(depths).tolist()) for pod, curve in curves.items()]
    notes = [*map(_formula, curves.values()), *([POD_SOURCE] if curves.keys() & POD_PRESETS.keys() else [])]
    x, y = Axis("Crack depth (mm)", log=True), Axis("PoD", limits=(0.0, 1.0))
    return Chart("Probability of detection", x, y, series, note=" ".join(notes))


def _formula(curve: Detection) -> str:
    ratio = f"a/{format_input(curve.depth)} mm"
    if curve.exponent is None:
        return f"PoD = 1 − exp(−{ratio})."
    return f"PoD = 1 − 1/(1 + ({ratio})^{format_input(curve.exponent)})."
