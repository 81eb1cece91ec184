"""Small decision trees for tests."""

from offshore_risk_gui.analyses.decision_tree.kind import KIND
from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree, TreeNode, Variable
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study


def node(path, type="end", **fields):
    """Its id is its path of branch names, such as "/drill/dry"; the root's is "/"."""
    parent, _, branch = path.rpartition("/")
    return TreeNode(id=path, parent=(parent or "/") if branch else None, branch=branch, type=type, **fields)


def tree(*nodes, variables=None, **settings):
    named = tuple(Variable(id=f"var-{name}", name=name, value=value) for name, value in (variables or {}).items())
    return DecisionTree(id="tree", name="Tree", nodes=nodes, variables=named, **settings)


def gamble(probability=0.25, **settings):
    """A sure 10, or 100 against -20 for a stake of 5."""
    return tree(
        node("/", "decision", name="Play?"),
        node("/bet", "chance", name="Draw", payoff=-5),
        node("/bet/win", probability=probability, payoff=100),
        node("/bet/lose", payoff=-20),
        node("/keep", payoff=10),
        **settings,
    )


def surveyed(analysis, *parameters):
    return evaluate_study(Study(parameters=parameters, analyses=(analysis,)))


def figures(analysis, *parameters):
    return surveyed(analysis, *parameters).figures(analysis)


def errors(analysis, *parameters):
    """Each as its record and its text. There is no result beside an error."""
    standing = surveyed(analysis, *parameters).standing(analysis.id)
    found = [(problem.record, problem.text) for problem in standing.problems if problem.is_error]
    assert (standing.result is None) == bool(found)
    return found


def warnings(analysis, *parameters):
    return [each.text for each in KIND.check(analysis, Study(parameters=parameters)) if not each.is_error]
