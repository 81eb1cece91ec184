"""Stress concentration factors (SCFs) of simple tubular joints, after Efthymiou (1988).

β = d/D, γ = D/2T, τ = t/T, α = 2L/D, ζ = g/D and s = sin θ. Valid for β and τ from 0.2 to 1, γ from 8 to 32, α from 4
to 40, θ from 20° to 90° and ζ from −0.6β/s to 1. Each equation stands beside the text that a report prints for it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import atan, exp, radians, sin, sqrt
from typing import NamedTuple

SHORT_CHORD = 12.0
"""Below this α the saddle SCFs are reduced."""
_DEEP_OVERLAP = 0.3
_ROUNDING = 1e-9


class Parameters(NamedTuple):
    """θ is in degrees. The last four are of a K joint, whose other brace is B."""

    beta: float
    gamma: float
    tau: float
    alpha: float
    theta: float
    zeta: float | None = None
    beta_b: float | None = None
    tau_b: float | None = None
    theta_b: float | None = None


SYMBOLS = dict(zip(Parameters._fields, ("β", "γ", "τ", "α", "θ", "ζ", "βB", "τB", "θB"), strict=True))


class Excess(NamedTuple):
    """A parameter that is outside its range."""

    name: str
    value: float
    low: float
    high: float


class Step(NamedTuple):
    """`name` is a symbol that later formulas use, or an SCF such as `axial_chord_saddle`."""

    name: str
    formula: str
    value: float


@dataclass
class Working:
    steps: list[Step] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)
    """The rules used that we have from one source only."""

    def put(self, name: str, formula: str, value: float) -> float:
        self.steps.append(Step(name, formula, value))
        return value

    @property
    def values(self) -> dict[str, float]:
        return {step.name: step.value for step in self.steps}


def ranges(p: Parameters) -> dict[str, tuple[float, float]]:
    ratio, angle = (0.2, 1.0), (20.0, 90.0)
    gap = (-0.6 * p.beta / sin(radians(p.theta)), 1.0)
    return dict(zip(p._fields, (ratio, (8.0, 32.0), ratio, (4.0, 40.0), angle, gap, ratio, ratio, angle), strict=True))


def excesses(p: Parameters) -> Iterator[Excess]:
    for value, (name, (low, high)) in zip(p, ranges(p).items(), strict=True):
        if value is not None and not low - _ROUNDING <= value <= high + _ROUNDING:
            yield Excess(name, value, low, high)


def limited(p: Parameters) -> Parameters:
    """With each parameter brought to the nearest valid value; twice over, as the range of ζ moves with β and θ."""
    for _ in range(2):
        p = p._replace(**{each.name: min(max(each.value, each.low), each.high) for each in excesses(p)})
    return p


def ty_joint(p: Parameters, fixity: float | None) -> Working:
    """`fixity` is C, from 0.5 to 1, or None for fixed chord ends."""
    return _single_brace(p, fixity, crossed=False)


def x_joint_one_brace(p: Parameters, fixity: float | None) -> Working:
    """An X joint of which one brace alone is loaded."""
    return _single_brace(p, fixity, crossed=True)


def x_joint(p: Parameters, *, fixed: bool) -> Working:
    """Under balanced loads."""
    w, s = _begin(p)
    b, g, u = p.beta, p.gamma, p.tau
    f = _short_axial(w, p, fixed=fixed)
    chord_crown, brace_crown = _crowns(w, p)
    w.put("axial_chord_crown", "CC − 3·τ·β·s", chord_crown - 3 * u * b * s)
    w.put("axial_chord_saddle", "F·3.87·γ·τ·β·(1.1 − β^1.8)·s^1.7", f * 3.87 * g * u * b * (1.1 - b**1.8) * s**1.7)
    w.put("axial_brace_crown", "BC", brace_crown)
    saddle = f * (1 + 1.9 * g * u**0.5 * b**0.9 * (1.09 - b**1.7) * s**2.5)
    w.put("axial_brace_saddle", "F·(1 + 1.9·γ·τ^0.5·β^0.9·(1.09 − β^1.7)·s^2.5)", saddle)
    _in_plane(w, p, s)
    saddle = _short_bending(w, p) * g * u * b * (1.56 - 1.34 * b**4) * s**1.6
    _out_of_plane(w, p, "F3·γ·τ·β·(1.56 − 1.34·β^4)·s^1.6", saddle)
    return w


def k_joint(p: Parameters, *, through: bool) -> Working:
    """Brace A under balanced axial load and unbalanced bending. `through` matters only in an overlap."""
    assert p.zeta is not None and p.beta_b is not None and p.tau_b is not None and p.theta_b is not None
    w, s = _begin(p)
    b, g, u, z, other_b = p.beta, p.gamma, p.tau, p.zeta, p.beta_b
    other_s = w.put("sB", "sin(θB)", sin(radians(p.theta_b)))
    unlike = (max(s, other_s) / min(s, other_s) * max(b, other_b) / min(b, other_b)) ** 0.3
    w.put("U", "(max(s, sB)/min(s, sB))^0.3·(max(β, βB)/min(β, βB))^0.3", unlike)
    chord = u**0.9 * g**0.5 * (0.67 - b**2 + 1.16 * b) * s * unlike * (1.64 + 0.29 * b**-0.38 * atan(8 * z))
    w.put("KC", "τ^0.9·γ^0.5·(0.67 − β^2 + 1.16·β)·s·U·(1.64 + 0.29·β^−0.38·atan(8·ζ))", chord)
    formula, brace = (
        "1 + KC·(1.97 − 1.57·β^0.25)·τ^−0.14·s^0.7",
        1 + chord * (1.97 - 1.57 * b**0.25) * u**-0.14 * s**0.7,
    )
    if z < 0:
        share = 1.0 if through else 0.5
        lap = share * b**1.5 * g**0.5 * u**-1.22 * sin(radians(p.theta + p.theta_b)) ** 1.8
        text = f"{share:g}·β^1.5·γ^0.5·τ^−1.22·sin(θ + θB)^1.8·(0.131 − 0.084·atan(14·ζ + 4.2·β))"
        brace += w.put("OV", text, lap * (0.131 - 0.084 * atan(14 * z + 4.2 * b)))
        formula += " + OV"
        w.unconfirmed.append(
            f"the factor {share:g} on the overlap term of {'a through' if through else 'an overlapping'} brace"
        )
    w.put("KB", formula, brace)
    for place in ("crown", "saddle"):
        w.put(f"axial_chord_{place}", "KC", chord)
    for place in ("crown", "saddle"):
        w.put(f"axial_brace_{place}", "KB", brace)
    _in_plane(w, p, s, overlap=-z * s / b)
    x = w.put("x", "1 + ζ·s/β", 1 + z * s / b)
    own, other = _k_bending(w, p, "", b, u, s), _k_bending(w, p, "B", other_b, p.tau_b, other_s)
    if p.alpha < SHORT_CHORD and b != other_b:
        w.unconfirmed.append("a short-chord factor F4 for each brace")
    carried = w.put("N", "2.05·max(β, βB)^0.5·exp(−1.3·x)", 2.05 * sqrt(max(b, other_b)) * exp(-1.3 * x))
    relief = 0.08 * sqrt(g) * exp(-0.8 * x)
    saddle = own * (1 - relief * sqrt(other_b)) + other * (1 - relief * sqrt(b)) * carried
    _out_of_plane(w, p, "O·(1 − 0.08·(βB·γ)^0.5·exp(−0.8·x)) + OB·(1 − 0.08·(β·γ)^0.5·exp(−0.8·x))·N", saddle)
    return w


def _begin(p: Parameters) -> tuple[Working, float]:
    w = Working()
    return w, w.put("s", "sin(θ)", sin(radians(p.theta)))


def _single_brace(p: Parameters, fixity: float | None, *, crossed: bool) -> Working:
    w, s = _begin(p)
    b, g, u, al = p.beta, p.gamma, p.tau, p.alpha
    c = w.put("C", "fixed chord ends" if fixity is None else "as entered", 0.5 if fixity is None else fixity)
    f, factor = _short_axial(w, p, fixed=fixity is None), "F"
    if crossed:
        f, factor = f * w.put("X", "1 − 0.26·β^3", 1 - 0.26 * b**3), "F·X"
        w.unconfirmed.append("the T/Y equations for out-of-plane bending of one brace of an X joint")
    chord_crown, brace_crown = _crowns(w, p)
    w.put("axial_chord_crown", "CC + τ·β·(C·α/2 − 3)·s", chord_crown + u * b * (c * al / 2 - 3) * s)
    bending = 2 * (c - 0.5) * (0.8 * al - 6) * u * b**2 * sqrt(1 - b**2) * sin(radians(2 * p.theta)) ** 2
    w.put("CB", "2·(C − 0.5)·(0.8·α − 6)·τ·β^2·(1 − β^2)^0.5·sin(2·θ)^2", bending)
    saddle = f * (g * u**1.1 * (1.11 - 3 * (b - 0.52) ** 2) * s**1.6 + bending)
    w.put("axial_chord_saddle", f"{factor}·(γ·τ^1.1·(1.11 − 3·(β − 0.52)^2)·s^1.6 + CB)", saddle)
    w.put("axial_brace_crown", "BC + β·τ·(C·α/5 − 1.2)", brace_crown + b * u * (c * al / 5 - 1.2))
    saddle = f * (1.3 + g * u**0.52 * al**0.1 * (0.187 - 1.25 * b**1.1 * (b - 0.96)) * s ** (2.7 - 0.01 * al))
    formula = f"{factor}·(1.3 + γ·τ^0.52·α^0.1·(0.187 − 1.25·β^1.1·(β − 0.96))·s^(2.7 − 0.01·α))"
    w.put("axial_brace_saddle", formula, saddle)
    _in_plane(w, p, s)
    _out_of_plane(w, p, "F3·γ·τ·β·(1.7 − 1.05·β^3)·s^1.6", _short_bending(w, p) * _lone_saddle(g, b, u, s))
    return w


def _crowns(w: Working, p: Parameters) -> tuple[float, float]:
    b, g = p.beta, p.gamma
    chord = g**0.2 * p.tau * (2.65 + 5 * (b - 0.65) ** 2)
    brace = 3 + g**1.2 * (0.12 * exp(-4 * b) + 0.011 * b**2 - 0.045)
    return (
        w.put("CC", "γ^0.2·τ·(2.65 + 5·(β − 0.65)^2)", chord),
        w.put("BC", "3 + γ^1.2·(0.12·exp(−4·β) + 0.011·β^2 − 0.045)", brace),
    )


def _in_plane(w: Working, p: Parameters, s: float, overlap: float = 0.0) -> None:
    """`overlap` is a share of the brace's length of contact, d/s."""
    b, g, u = p.beta, p.gamma, p.tau
    formula, value = "1.45·β·τ^0.85·γ^(1 − 0.68·β)·s^0.7", 1.45 * b * u**0.85 * g ** (1 - 0.68 * b) * s**0.7
    if overlap > _DEEP_OVERLAP:
        formula, value = f"1.2·{formula}", 1.2 * value
        w.unconfirmed.append("the factor 1.2 on the chord's in-plane SCF for an overlap above 30 % of d/sin θ")
    w.put("ipb_chord_crown", formula, value)
    formula = "1 + 0.65·β·τ^0.4·γ^(1.09 − 0.77·β)·s^(0.06·γ − 1.16)"
    value = 1 + 0.65 * b * u**0.4 * g ** (1.09 - 0.77 * b) * s ** (0.06 * g - 1.16)
    if overlap > 0:
        formula, value = f"({formula})·(0.9 + 0.4·β)", value * (0.9 + 0.4 * b)
    w.put("ipb_brace_crown", formula, value)


def _lone_saddle(g: float, b: float, u: float, s: float) -> float:
    return float(g * u * b * (1.7 - 1.05 * b**3) * s**1.6)


def _out_of_plane(w: Working, p: Parameters, formula: str, chord: float) -> None:
    w.put("OC", formula, chord)
    w.put("opb_chord_saddle", "OC", chord)
    ratio = p.tau**-0.54 * p.gamma**-0.05 * (0.99 - 0.47 * p.beta + 0.08 * p.beta**4)
    w.put("opb_brace_saddle", "OC·τ^−0.54·γ^−0.05·(0.99 − 0.47·β + 0.08·β^4)", ratio * chord)


def _k_bending(w: Working, p: Parameters, brace: str, b: float, u: float, s: float) -> float:
    short = 1 - 1.07 * b**1.88 * exp(-0.16 * p.gamma**-1.06 * p.alpha**2.4)
    f4 = _short(w, p, f"F4{brace}", f"1 − 1.07·β{brace}^1.88·exp(−0.16·γ^−1.06·α^2.4)", short)
    formula = f"F4{brace}·γ·τ{brace}·β{brace}·(1.7 − 1.05·β{brace}^3)·s{brace}^1.6"
    return w.put(f"O{brace}", formula, f4 * _lone_saddle(p.gamma, b, u, s))


def _short(w: Working, p: Parameters, name: str, formula: str, value: float) -> float:
    return w.put(name, formula, value) if p.alpha < SHORT_CHORD else w.put(name, "no short chord, as α ≥ 12", 1.0)


def _short_axial(w: Working, p: Parameters, *, fixed: bool) -> float:
    """Efthymiou's F1 for fixed ends, and otherwise F2."""
    b, g, al = p.beta, p.gamma, p.alpha
    if fixed:
        f1 = 1 - (0.83 * b - 0.56 * b**2 - 0.02) * g**0.23 * exp(-0.21 * g**-1.16 * al**2.5)
        return _short(w, p, "F", "1 − (0.83·β − 0.56·β^2 − 0.02)·γ^0.23·exp(−0.21·γ^−1.16·α^2.5)", f1)
    f2 = 1 - (1.43 * b - 0.97 * b**2 - 0.03) * g**0.04 * exp(-0.71 * g**-1.38 * al**2.5)
    return _short(w, p, "F", "1 − (1.43·β − 0.97·β^2 − 0.03)·γ^0.04·exp(−0.71·γ^−1.38·α^2.5)", f2)


def _short_bending(w: Working, p: Parameters) -> float:
    f3 = 1 - 0.55 * p.beta**1.8 * p.gamma**0.16 * exp(-0.49 * p.gamma**-0.89 * p.alpha**1.8)
    return _short(w, p, "F3", "1 − 0.55·β^1.8·γ^0.16·exp(−0.49·γ^−0.89·α^1.8)", f3)
