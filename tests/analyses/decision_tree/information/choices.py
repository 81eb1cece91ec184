"""Small decisions, and their figures as the whole study computes them."""

import json

from offshore_risk_gui.analyses.decision_tree.information.building import with_inspection
from offshore_risk_gui.analyses.decision_tree.information.spec import Information, Likelihood, Outcome
from offshore_risk_gui.analyses.decision_tree.kind import KIND
from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree, TreeNode, Variable
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.study import Study

SEISMIC = {"no structure": [0.6, 0.3, 0.1], "open": [0.3, 0.4, 0.4], "closed": [0.1, 0.3, 0.5]}


def reference(shared, case):
    cases = json.loads((shared / "reference" / "decisions.json").read_text())["cases"]
    return next((each["inputs"], each["expected"]) for each in cases if each["id"] == case)


def node(branch, parent, kind="end", name="", **fields):
    """Its id is its path."""
    return TreeNode(id=f"{parent}/{branch}", parent=parent, branch=branch, type=kind, name=name, **fields)


def chance(branch, parent, name, probabilities, payoffs, **fields):
    pairs = zip(probabilities.items(), payoffs, strict=True)
    ends = [node(state, f"{parent}/{branch}", probability=p, payoff=payoff) for (state, p), payoff in pairs]
    return [node(branch, parent, "chance", name, **fields), *ends]


def tree_of(nodes, variables=None, **fields):
    """A variable is its value, or all its fields."""
    given = (variables or {}).items()
    records = [Variable(name=name, **(v if isinstance(v, dict) else {"value": v})) for name, v in given]
    root = TreeNode(id="root", type="decision", name="Choice")
    return DecisionTree(name="Tree", nodes=(root, *nodes), variables=tuple(records), **fields)


def table_tree(prior, payoffs, variables=None, **fields):
    nodes = [each for option, row in payoffs.items() for each in chance(option, "root", "State", prior, row)]
    return tree_of(nodes, variables, **fields)


def inspected(tree, states, likelihoods, cost=0.0, at=None, **fields):
    outcomes = [
        Outcome(name=name, likelihoods=[Likelihood(state=s, value=v) for s, v in zip(states, row, strict=True)])
        for name, row in likelihoods.items()
    ]
    return with_inspection(tree.replace(information=Information(cost=cost, outcomes=outcomes, **fields)), at).tree


def with_variables(tree, **changes):
    return tree.replace(variables=tuple(each.replace(**changes.get(each.name, {})) for each in tree.variables))


def wildcatter(**fields):
    variables = {"pDry": 0.5, "pWet": "0.6*(1-pDry)", "cDrill": 70, "vWet": 120, "vSoak": 270}
    prior = {"dry": "pDry", "wet": "pWet", "soaking": "#"}
    drill = chance("drill", "root", "Well", prior, [0, "vWet", "vSoak"], payoff="-cDrill")
    tree = tree_of([*drill, node("walk away", "root")], variables, unit="kUSD", **fields)
    return inspected(tree, prior, SEISMIC, 10, test="Test")


def computed(tree):
    """The figures, and the text of the warnings."""
    study = Study(analyses=(tree,))
    problems = list(KIND.check(tree, study))
    assert not [problem.text for problem in problems if problem.is_error]
    result = KIND.evaluate(KIND.job(tree, study), no_progress)
    return KIND.figures(tree, study, result), " ".join(problem.text for problem in (*problems, *result.warnings))
