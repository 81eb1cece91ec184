"""Changes to a decision tree. Each returns a new one, or raises Refusal."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from pydantic import ValidationError

from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree, NodeType, TreeNode, Variable
from offshore_risk_gui.analyses.decision_tree.structure import structure_of
from offshore_risk_gui.core.formula.tokens import TOKEN
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Spec, new_id

S = TypeVar("S", bound=Spec)

_FORMULA_FIELDS = ("probability", "payoff", "second_payoff", "time", "definitions", "value", "weight", "second_weight")


class Clipping(Spec):
    """Subtrees whose tops have no parent, and the variables that they use."""

    nodes: tuple[TreeNode, ...]
    variables: tuple[Variable, ...] = ()


def changed(tree: DecisionTree, *nodes: TreeNode) -> DecisionTree:
    new = {node.id: node for node in nodes}
    return tree.replace(nodes=tuple(new.get(node.id, node) for node in tree.nodes))


def inserted(tree: DecisionTree, nodes: Sequence[TreeNode], before: Id | None = None) -> DecisionTree:
    """With nodes, new or moved, stored before another or last."""
    ids = {node.id for node in nodes}
    at = next((position for position, node in enumerate(tree.nodes) if node.id == before), len(tree.nodes))
    earlier, later = ([node for node in part if node.id not in ids] for part in (tree.nodes[:at], tree.nodes[at:]))
    return tree.replace(nodes=(*earlier, *nodes, *later))


def next_sibling(tree: DecisionTree, node: TreeNode) -> Id | None:
    siblings = [each.id for each in structure_of(tree.nodes).children.get(node.parent or "", [node])]
    return next(iter(siblings[siblings.index(node.id) + 1 :]), None) if node.id in siblings else None


def without(tree: DecisionTree, tops: Iterable[TreeNode]) -> DecisionTree:
    """Without some nodes and all that follows them."""
    gone = {node.id for node in structure_of(tree.nodes).below(*tops)}
    return tree.replace(nodes=tuple(node for node in tree.nodes if node.id not in gone))


def with_node_before(tree: DecisionTree, node: TreeNode, type: NodeType) -> tuple[DecisionTree, Id]:
    """A new node takes over the branch into `node`, which becomes the new one's only branch."""
    new = node.replace(id=new_id(), type=type, name="", definitions="", description="")
    old = _on_branch_of(TreeNode(parent=new.id), node).replace(id=node.id)
    return inserted(tree, (new, old), node.id), new.id


def _on_branch_of(branch: TreeNode, node: TreeNode) -> TreeNode:
    return branch.replace(type=node.type, name=node.name, definitions=node.definitions, description=node.description)


def shifted(tree: DecisionTree, node: TreeNode, step: int) -> DecisionTree:
    """With a branch one place up (-1) or down (+1) among its siblings."""
    siblings = structure_of(tree.nodes).children[node.parent or ""]
    place = siblings.index(node) + step
    if not 0 <= place < len(siblings):
        return tree
    swapped = {node.id: siblings[place], siblings[place].id: node}
    return tree.replace(nodes=tuple(swapped.get(each.id, each) for each in tree.nodes))


def _formulas(spec: Spec) -> Iterator[tuple[str, str]]:
    return ((field, text) for field in _FORMULA_FIELDS if isinstance(text := spec.__dict__.get(field), str) and text)


def names_in(specs: Iterable[Spec]) -> set[str]:
    """Every name that the formulas of nodes, variables or a tree's own settings use or define."""
    texts = {text for spec in specs for _, text in _formulas(spec)}
    return {match[0] for text in texts for match in TOKEN.finditer(text) if match.lastgroup == "NAME"}


def with_name_replaced(tree: DecisionTree, old: str, new: str) -> DecisionTree:
    """With formulas following a renamed variable; but not if they use the new name, which would change meanings."""
    if new in names_in((tree, *tree.nodes, *tree.variables)):
        return tree

    def word(match: re.Match[str]) -> str:
        is_call = match.string[match.end() :].lstrip(" ").startswith("(")
        return new if match.lastgroup == "NAME" and match[0] == old and not is_call else match[0]

    def follow(spec: S) -> S:
        texts = {field: TOKEN.sub(word, text) for field, text in _formulas(spec) if old in text}
        return spec.replace(**texts) if texts else spec

    plots = {field: new for field in ("variable", "against") if getattr(tree.sensitivity, field) == old}
    return follow(tree).replace(
        nodes=tuple(map(follow, tree.nodes)),
        variables=tuple(map(follow, tree.variables)),
        sensitivity=tree.sensitivity.replace(**plots),
    )


def clip(tree: DecisionTree, tops: Sequence[TreeNode]) -> Clipping:
    ids = {top.id for top in tops}
    nodes = [node.replace(parent=None) if node.id in ids else node for node in structure_of(tree.nodes).below(*tops)]
    named, used = {variable.name: variable for variable in tree.variables}, set[str]()
    wanted = names_in(nodes)
    while wanted := (wanted & named.keys()) - used:
        used |= wanted
        wanted = names_in(named[name] for name in wanted)
    return Clipping(nodes=tuple(nodes), variables=tuple(each for each in tree.variables if each.name in used))


def read_clipping(content: bytes) -> Clipping:
    try:
        clipping = Clipping.model_validate_json(content)
    except ValidationError:
        clipping = Clipping(nodes=())
    if all(node.parent is not None for node in clipping.nodes):
        raise Refusal("The clipboard does not hold part of a decision tree.")
    return clipping


def pasted(
    tree: DecisionTree, clipping: Clipping, at: TreeNode, before: Id | None = None
) -> tuple[DecisionTree, list[Id]]:
    """The tree and the pasted tops. One subtree takes the place of an end, whose branch stays; otherwise the tops
    become branches of `at`, or of its parent if it is an end. Variables that the tree lacks come along.
    """
    tops, fresh = [node for node in clipping.nodes if node.parent is None], {n.id: new_id() for n in clipping.nodes}
    known = {variable.name for variable in tree.variables}
    added = (variable.replace(id=new_id()) for variable in clipping.variables if variable.name not in known)
    tree, nodes, parent = tree.replace(variables=(*tree.variables, *added)), clipping.nodes, at.id
    if at.type is NodeType.END and len(tops) == 1 and tops[0].type is not NodeType.END:
        tree, fresh[tops[0].id] = changed(tree, _on_branch_of(at, tops[0])), at.id
        nodes = tuple(node for node in nodes if node is not tops[0])
    elif at.type is NodeType.END and at.parent:
        parent, before = at.parent, next_sibling(tree, at)
    copies = [node.replace(id=fresh[node.id], parent=fresh.get(node.parent or "", parent)) for node in nodes]
    return inserted(tree, copies, before), [fresh[top.id] for top in tops]
