"""How a link to a logic model carries its Boolean function, and not its number."""

from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.model.study import Analysis, Study


class LogicModel(Analysis):
    """An analysis that is not a fault tree, but whose output `probability` is that of one."""

    def as_fault_tree(self) -> Analysis:
        """That tree, with this analysis's id and name; it has no top while the model is incomplete."""
        raise NotImplementedError


@by_identity(size=4)
def logic_view(study: Study) -> Study:
    """The study with each logic model replaced by its fault tree. It is for reading, and is never edited or saved."""
    if not study.analyses_of(LogicModel):
        return study
    analyses = (each.as_fault_tree() if isinstance(each, LogicModel) else each for each in study.analyses)
    return study.replace(analyses=tuple(analyses))
