"""How often a calibration's 90 % intervals hold the truth. Run: python -m tests.benchmarks.calibration_coverage"""

import numpy as np

from offshore_risk_gui.analyses.model_calibration.spec import Point, Setting
from tests.analyses.model_calibration.calibrations import drag, solved, synthetic

SEEDS = 50
CASES = {
    "right model, error given": (lambda x: 0, 0.1),
    "right model, error estimated": (lambda x: 0, None),
    "wavy discrepancy": (lambda x: 0.5 * np.sin(7 * x), 0.1),
    "discrepancy like the parameter's effect": (lambda x: 0.5 * x**2, 0.1),
}

if __name__ == "__main__":
    point = Point(name="p", at=(Setting(column="x", value=0.7),))
    for name, (error, noise) in CASES.items():
        found = [solved(synthetic(seed=n, error=error, noise=noise, predictions=(point,)))[0] for n in range(SEEDS)]
        truth = drag(0.7, 1.2) + error(0.7)
        parameter = sum(each["parameter_lower_a"] < 1.2 < each["parameter_upper_a"] for each in found)
        prediction = sum(each["prediction_lower_p"] < truth < each["prediction_upper_p"] for each in found)
        print(f"{name}: parameter {parameter}, prediction {prediction} of {SEEDS}")
