"""Links from tubular joints that would count a factor twice, or leave one out."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.tubular_joint.spec import Basis, TubularJoints
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.study import Study

_Input = float | Link | None


def joint_link_problems(
    study: Study, record: Id, scf: _Input, thickness: _Input, stress_range: _Input = None, name: str = ""
) -> Iterator[Problem]:
    """Of one hot spot. `stress_range` is the nominal range that its SCF multiplies, if that can be linked."""

    def warning(text: str, field: str | None) -> Problem:
        return Problem.warning(f"At “{shorten(name)}”: {text}" if name else text, record, field)

    scf_at, wall_at, stress_at = (_side(study, given) for given in (scf, thickness, stress_range))
    if stress_at and scf != 1:
        yield warning(
            "The linked hot-spot stress has the joint's SCFs in it, and is multiplied by an SCF again.", "scf"
        )
    if _is_signed(study, stress_range):
        yield warning("The linked hot-spot stress is from signed stresses, so it is a peak, not a range.", None)
    if (side := scf_at or stress_at) is None:
        return
    if thickness is None:
        text = f"The stress is that at a joint's {side[-1]}, but with no thickness there is no correction for its wall."
        yield warning(text, "thickness")
    elif wall_at and wall_at != side:
        yield warning(f"The linked wall is not that of the {side[-1]} whose SCF or stress is linked.", "thickness")


def _side(study: Study, given: _Input) -> tuple[Id, str, str] | None:
    """The analysis, the joint, and chord or brace."""
    if not (isinstance(given, Link) and isinstance(study.link_source(given), TubularJoints)):
        return None
    joint, _, output = given.output.rpartition(".")
    return given.source, joint, "chord" if "chord" in output else "brace"


def _is_signed(study: Study, given: _Input) -> bool:
    source = study.link_source(given) if isinstance(given, Link) else None
    return isinstance(source, TubularJoints) and source.basis is Basis.SIGNED
