import math

import pytest

from offshore_risk_gui.analyses.event_tree.spec import EventTree
from offshore_risk_gui.core.problems import FileError
from tests.exchange.open_psa.models import event, formula, number, parameter, read
from tests.exchange.open_psa.scram import our_figures

DATA = (
    f"<model-data>{event('A', number(0.1))}{event('B', number(0.2))}{parameter('p', number(0.3))}"
    '<define-house-event name="H"/></model-data>'
)
P = '<parameter name="p"/>'
S, T = '<sequence name="S"/>', '<sequence name="T"/>'
ON = '<set-house-event name="H"><constant value="true"/></set-house-event>'


def collect(text):
    return f"<collect-formula>{formula(text)}</collect-formula>"


def times(expression):
    return f"<collect-expression>{expression}</collect-expression>"


def fork(*paths, on="F"):
    written = "".join(f'<path state="s{place}">{path}</path>' for place, path in enumerate(paths))
    return f'<fork functional-event="{on}">{written}</fork>'


def tree(body, parts="", name="ET", t=""):
    return (
        f'<define-event-tree name="{name}"><define-functional-event name="F"/><define-sequence name="S"/>'
        f'<define-sequence name="T">{t}</define-sequence>{parts}<initial-state>{body}</initial-state>'
        "</define-event-tree>"
    )


def study_of(folder, *lines):
    """The lines stand from line 2."""
    start = '<opsa-mef><define-initiating-event name="I" event-tree="ET"/>'
    return read(folder, "\n".join([start, *lines, DATA, "</opsa-mef>"])).study


def outcomes(study):
    return {key: value for key, value in our_figures(study).items() if isinstance(key, tuple)}


EXPOSED = f"<exponential>{number(1e-4)}<system-mission-time/></exponential>"
IF_FIRST = f'<if><test-functional-event name="F" state="s0"/>{collect("A")}<block>{collect("B")}</block></if>'


@pytest.mark.parametrize(
    ("body", "s", "t"),
    [
        (fork(collect("or(A, and(B, not(A)))") + S, collect("not(or(A, B))") + T), 0.28, 0.72),
        (fork(times(P) + S, times(f"<sub>{number(1)}{P}</sub>") + T), 0.3, 0.7),
        (times(number(20)) + fork(times(number(0.5)) + S, times(P) + times(P) + T), 10, 1.8),
        (
            fork(times(EXPOSED) + S, times(f"<sub>{number(1)}{EXPOSED}</sub>") + T),
            -math.expm1(-0.876),
            math.exp(-0.876),
        ),
        (fork(collect("or(A, H)") + ON + collect("H") + S, ON + collect("or(A, H)") + T), 0.1, 1),
        (fork(IF_FIRST + S, IF_FIRST + T), 0.1, 0.2),
    ],
    ids=["nested", "numbers", "factors", "mission time", "settings act forwards", "if"],
)
def test_what_paths_collect(tmp_path, body, s, t):
    assert outcomes(study_of(tmp_path, tree(body))) == pytest.approx({("I", "S"): s, ("I", "T"): t})


def test_the_rest_follows_its_parameter(tmp_path):
    study = study_of(tmp_path, tree(fork(times(P) + S, times(f"<sub>{number(1)}{P}</sub>") + T)))
    (p,) = study.parameters
    assert outcomes(study.with_record(p.replace(value=0.9)))["I", "T"] == pytest.approx(0.1)


def test_a_tree_that_is_only_linked_to_is_no_analysis(tmp_path):
    branch = f'<define-branch name="on">{T}</define-branch>'
    first = tree(
        fork(collect("A") + '<branch name="on"/>', collect("not(A)") + S), branch, t='<event-tree name="Late"/>'
    )
    late = tree(fork(collect("and(A, B)") + T, collect("not(and(A, B))") + S), name="Late")
    study = study_of(tmp_path, first, late)
    assert [each.name for each in study.analyses_of(EventTree)] == ["I"]
    assert outcomes(study) == pytest.approx({("I", "S"): 0.98, ("I", "T"): 0.02})


def test_overlapping_paths_to_one_sequence_are_noted(tmp_path):
    (analysis,) = study_of(tmp_path, tree(fork(collect("A") + S, collect("B") + S))).analyses
    assert "SCRAM takes the union" in analysis.import_notes[0].text


def doubling_rules():
    rules = (f'<define-rule name="r{n}">' + f'<rule name="r{n + 1}"/>' * 2 + "</define-rule>" for n in range(60))
    return tree('<rule name="r0"/>' + S) + "".join(rules) + f'<define-rule name="r60">{ON}</define-rule>'


def doubling_branches():
    columns = "".join(f'<define-functional-event name="F{n}"/>' for n in range(60))
    forks = [*(fork(*[f'<branch name="b{n + 1}"/>'] * 2, on=f"F{n}") for n in range(60)), S]
    named = "".join(f'<define-branch name="b{n}">{body}</define-branch>' for n, body in enumerate(forks))
    return tree('<branch name="b0"/>', columns + named)


FAULTS = [
    (doubling_rules(), "000 instructions"),
    (doubling_branches(), "000 branches"),
    (tree(T, t='<event-tree name="ET"/>'), "in a cycle"),
    (tree('<rule name="r"/>' + S), "rule “r”, which is not defined"),
    (tree('<sequence name="U"/>'), "sequence “U”, which is not defined"),
    (tree(collect("A")), "must end in"),
    (tree(fork(fork(S))), "second time"),
    (tree('<set-gate name="G"/>' + S), "<set-gate> is not supported"),
    (tree(ON.replace('"H"', '"H" direction="backward"') + S), "direction"),
    (tree(ON.replace('"H"', '"A"') + S), "that is a basic event"),
    (tree(times(number(-1)) + S), "at least 0"),
    (tree('<event-tree name="Late"/>' + S) + tree(S, name="Late"), "last instruction of a sequence"),
]


@pytest.mark.parametrize(("content", "words"), FAULTS, ids=[words for _, words in FAULTS])
def test_faults_name_line_and_cause(tmp_path, content, words):
    with pytest.raises(FileError) as caught:
        study_of(tmp_path, content)
    assert caught.value.place == "line 2"
    assert words in caught.value.cause
