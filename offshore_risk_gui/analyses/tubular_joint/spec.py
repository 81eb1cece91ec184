"""The inputs of a table of tubular joints, and the outputs that others link to."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import field_validator

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Flag, Label, Number, Quantity, Real, Spec
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.output_keys import KeyedRecord, with_keys
from offshore_risk_gui.model.study import Analysis, Output


class JointType(Choice):
    TY = "T/Y", "T/Y"
    X = "X", "X"
    K = "K", "K"
    X_ONE_BRACE = "X1", "X, one brace loaded"


class Ends(Choice):
    FIXED = "fixed", "Fixed"
    GENERAL = "general", "General"


class Overlap(Choice):
    THROUGH = "through", "Through"
    OVERLAPPING = "overlapping", "Overlapping"


class Basis(Choice):
    RANGES = "ranges", "Ranges, added absolutely"
    SIGNED = "signed", "Signed, acting together"


MOST_JOINTS = 2000
SIDES = ("chord", "brace")
SCF_TITLES = {
    "axial_chord_crown": "Axial chord crown",
    "axial_chord_saddle": "Axial chord saddle",
    "ipb_chord_crown": "IPB chord crown",
    "opb_chord_saddle": "OPB chord saddle",
    "axial_brace_crown": "Axial brace crown",
    "axial_brace_saddle": "Axial brace saddle",
    "ipb_brace_crown": "IPB brace crown",
    "opb_brace_saddle": "OPB brace saddle",
}
SIZE_FIELDS = ("chord_diameter", "chord_wall", "chord_length", "brace_diameter", "brace_wall", "angle")
K_FIELDS = ("gap", "other_diameter", "other_wall", "other_angle")
STRESS_FIELDS = ("axial", "ipb", "opb")
MEASURED_FIELDS = tuple(f"measured_{name}" for name in SCF_TITLES)

_TYPE_HELP = "By load path, not shape: a K-shaped joint whose brace forces do not balance acts as T/Y."
_LENGTH_HELP = "Between the chord's supports or points of contraflexure."
_ENDS_HELP = "Fixed: C = 0.5 and the short-chord factor F1. General, which includes pinned: your C, and F2."
_GAP_HELP = "Between the toes of the two braces, along the chord. Negative for an overlap."
_OTHER_HELP = "Of the K joint's other brace, B. The results are for brace A; give B a row of its own."
_OVERLAP_HELP = "Whether brace A runs through to the chord, or overlaps the other brace."
_DETAILED_HELP = "Give its sketch and every step. With none ticked, the three most stressed joints get them."
_USE_HELP = "Use each SCF of this row in place of the parametric one. Otherwise they are only compared."
_BASIS_HELP = "Ranges have no phase, so their terms add, which is safe. Signed stresses act at the same instant."
_FLOOR_HELP = "Raises any smaller parametric SCF. API is said to ask for 1.5 (unconfirmed). Empty for none."


def _size(title: str, help: str) -> Quantity:
    return Quantity(title, Unit.MILLIMETRE, width=8, minimum=0, maximum=1e6, help=help)


def _angle(title: str, help: str) -> Quantity:
    return Quantity(f"{title} (deg)", width=8, minimum=0, maximum=360, help=help)


def _stress(title: str, cause: str) -> Quantity:
    return Quantity(
        title, Unit.MEGAPASCAL, minimum=-1e5, maximum=1e5, help=f"Nominal stress in the brace from {cause}."
    )


def _measured(name: str) -> Quantity:
    help = "An SCF from a test or a finite-element model: the stress at the weld toe over the nominal stress."
    return Quantity(SCF_TITLES[name], width=10, above=0, maximum=1000, help=help)


class Joint(KeyedRecord):
    """One brace where it meets a chord."""

    noun: ClassVar[str] = "joint"

    name: Annotated[str, Label("Joint", width=12)] = ""
    type: Annotated[JointType | None, Label("Type", width=8, help=_TYPE_HELP)] = JointType.TY
    chord_diameter: Annotated[Real | None, _size("Chord D", "Outside diameter of the chord.")] = None
    chord_wall: Annotated[Real | None, _size("Chord T", "Wall thickness of the chord at the joint.")] = None
    chord_length: Annotated[Real | None, _size("Chord L", _LENGTH_HELP)] = None
    brace_diameter: Annotated[Real | None, _size("Brace d", "Outside diameter of the brace.")] = None
    brace_wall: Annotated[Real | None, _size("Brace t", "Wall thickness of the brace at the joint.")] = None
    angle: Annotated[Real | None, _angle("Angle θ", "Between brace and chord: 90 for a T joint.")] = None
    ends: Annotated[Ends, Label("Chord ends", width=9, help=_ENDS_HELP)] = Ends.GENERAL
    fixity: Annotated[
        Real,
        Quantity("Fixity C", width=7, minimum=0.5, maximum=1, help="From 0.5, fixed, to 1, pinned; typically 0.7."),
    ] = 0.7
    gap: Annotated[
        Real | None, Quantity("Gap g", Unit.MILLIMETRE, width=8, minimum=-1e6, maximum=1e6, help=_GAP_HELP)
    ] = None
    other_diameter: Annotated[Real | None, _size("Other d", _OTHER_HELP)] = None
    other_wall: Annotated[Real | None, _size("Other t", _OTHER_HELP)] = None
    other_angle: Annotated[Real | None, _angle("Other θ", _OTHER_HELP)] = None
    overlap: Annotated[Overlap | None, Label("In overlap", width=11, help=_OVERLAP_HELP)] = None
    detailed: Annotated[Flag, Label("Show working", width=9, help=_DETAILED_HELP)] = False
    description: Annotated[str, Label("Description", multiline=True, width=20)] = ""
    axial: Annotated[Number | None, _stress("Axial", "axial force")] = None
    ipb: Annotated[Number | None, _stress("In-plane bending", "in-plane bending (IPB)")] = None
    opb: Annotated[Number | None, _stress("Out-of-plane bending", "out-of-plane bending (OPB)")] = None
    measured_axial_chord_crown: Annotated[Real | None, _measured("axial_chord_crown")] = None
    measured_axial_chord_saddle: Annotated[Real | None, _measured("axial_chord_saddle")] = None
    measured_ipb_chord_crown: Annotated[Real | None, _measured("ipb_chord_crown")] = None
    measured_opb_chord_saddle: Annotated[Real | None, _measured("opb_chord_saddle")] = None
    measured_axial_brace_crown: Annotated[Real | None, _measured("axial_brace_crown")] = None
    measured_axial_brace_saddle: Annotated[Real | None, _measured("axial_brace_saddle")] = None
    measured_ipb_brace_crown: Annotated[Real | None, _measured("ipb_brace_crown")] = None
    measured_opb_brace_saddle: Annotated[Real | None, _measured("opb_brace_saddle")] = None
    use_measured: Annotated[Flag, Label("Use measured", width=10, help=_USE_HELP)] = False
    measured_source: Annotated[str, Label("Source of SCFs", multiline=True, help="The test or the model.")] = ""

    @property
    def is_blank(self) -> bool:
        numbers = (*SIZE_FIELDS, *K_FIELDS, *STRESS_FIELDS, *MEASURED_FIELDS)
        return not self.name and all(getattr(self, field) is None for field in numbers)

    @property
    def measured(self) -> dict[str, float]:
        return {name: value for name in SCF_TITLES if (value := getattr(self, f"measured_{name}")) is not None}

    def applies(self, field: str) -> bool:
        """A stray value of a K joint stays in view, so that it can be cleared."""
        is_k = self.type is JointType.K
        if field in K_FIELDS:
            return is_k or getattr(self, field) is not None
        if field == "overlap":
            return (is_k and (self.gap or 0) < 0) or self.overlap is not None
        if field == "fixity":
            return self.ends is Ends.GENERAL and not is_k and self.type is not JointType.X
        return field != "ends" or not is_k


class TubularJoints(Analysis):
    kind: Literal["tubular_joint"] = "tubular_joint"
    joints: tuple[Joint, ...] = ()
    basis: Annotated[Basis, Label("Nominal stresses are", help=_BASIS_HELP)] = Basis.RANGES
    minimum_scf: Annotated[Real | None, Quantity("Minimum SCF", above=0, maximum=10, help=_FLOOR_HELP)] = None

    @property
    def entered(self) -> tuple[Joint, ...]:
        """Without blank rows, and each with a name."""
        return _entered(self.joints)

    def outputs(self) -> tuple[Output, ...]:
        """Keys are `JOINT.chord_scf`, `JOINT.chord_wall`, `JOINT.chord_stress`, the same of the brace, and each SCF."""
        return _outputs(self)

    @field_validator("joints")
    @classmethod
    def _give_keys(cls, joints: tuple[Joint, ...]) -> tuple[Joint, ...]:
        return with_keys(joints)


@by_identity(size=8)
def _entered(joints: tuple[Joint, ...]) -> tuple[Joint, ...]:
    numbered = ((row, joint) for row, joint in enumerate(joints, 1) if not joint.is_blank)
    return tuple(joint if joint.name else joint.replace(name=f"Row {row}") for row, joint in numbered)


@by_identity(size=8)
def _outputs(analysis: TubularJoints) -> tuple[Output, ...]:
    """Those that are linked most come first, for all the joints."""
    stress = "hot-spot stress range" if analysis.basis is Basis.RANGES else "largest hot-spot stress"

    def governing(joint: Joint) -> Iterator[Output]:
        for side in SIDES:
            yield Output(f"{joint.key}.{side}_scf", f"{joint.name} {side} SCF, governing", Unit.NUMBER)
            yield Output(f"{joint.key}.{side}_wall", f"{joint.name} {side} wall", Unit.MILLIMETRE)
            yield Output(f"{joint.key}.{side}_stress", f"{joint.name} {side} {stress}", Unit.MEGAPASCAL)

    def single(joint: Joint) -> Iterator[Output]:
        for name in SCF_TITLES:
            load, side, place = name.split("_")
            label = f"{joint.name} {side} SCF, {load if load == 'axial' else load.upper()} {place}"
            yield Output(f"{joint.key}.{name}", label, Unit.NUMBER)

    return tuple(output for listed in (governing, single) for joint in analysis.entered for output in listed(joint))


class JointsJob(Spec):
    joints: tuple[Joint, ...]
    basis: Basis
    minimum_scf: float | None
