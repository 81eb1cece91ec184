"""Importing an Open-PHA study: a HAZOP, and a LOPA of the consequences that have LOPA data."""

import contextlib
import hashlib
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from offshore_risk_gui.analyses.hazop.spec import (
    Cause,
    Consequence,
    Deviation,
    DeviationState,
    Hazop,
    Meeting,
    Member,
    Node,
    ParkedItem,
)
from offshore_risk_gui.analyses.lopa.spec import Factor, Lopa, Role, Scenario
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.exchange.gathered import Gathered
from offshore_risk_gui.exchange.imported import Imported
from offshore_risk_gui.exchange.open_pha.criteria import Criteria, read_criteria
from offshore_risk_gui.exchange.open_pha.document import Entry, left_behind, read_document
from offshore_risk_gui.exchange.open_pha.registers import Registers
from offshore_risk_gui.exchange.tables.values import read_date
from offshore_risk_gui.model.matrix_presets import five_by_five
from offshore_risk_gui.model.risk_matrix import Rating
from offshore_risk_gui.model.study import TitleBlock

_STAGES = {"before": "_Before_Safeguards", "current": "", "after": "_After_Recommendations"}
_COMPUTED = ("Mel", "Lopa_Ratio", "Rrf", "Lopa_Risk_Rank_ID", *(f"Risk_Rank_ID{end}" for end in _STAGES.values()))
_ABOUT = "Project_Description General_Notes Pha_Type Study_Status Study_Coordinator Site Plant Unit Project_Number"


def read_open_pha(path: Path) -> Imported:
    """Raises FileError."""
    root, content = read_document(path)
    identity = hashlib.sha256(os.fsencode(path.name) + content).hexdigest()[:12]
    criteria = read_criteria(root, identity)
    gathered = Gathered(identity, criteria.matrix if criteria.severities else five_by_five(), {})
    registers, overview = Registers(root, gathered, path.name), root.part("Overview")
    reader = _Reader(root, identity, criteria, registers)
    title = TitleBlock(
        title=overview.text("Study_Name"),
        facility=overview.text("Facility"),
        document_number=overview.text("Report_Number"),
    )
    hazop = reader.hazop(title.title or path.stem, overview.lines(*_ABOUT.split()))
    for text in criteria.notes:
        registers.note(text)
    if rest := left_behind(root):
        registers.note(f"Not carried over: {shorten(rest, 1500)}.")
    lopa = Lopa(id=f"{identity}-lopa", name=f"{hazop.name} LOPA", scenarios=tuple(reader.scenarios))
    analyses = (hazop.replace(import_notes=tuple(registers.notes)), *([lopa] if lopa.scenarios else []))
    return Imported(gathered.study(title_block=title, analyses=analyses))


class _Reader:
    def __init__(self, root: Entry, identity: Id, criteria: Criteria, registers: Registers) -> None:
        self._root, self._identity, self._criteria, self._registers = root, identity, criteria, registers
        self._given = Counter[str]()
        self._drawings = {
            each.id: ", ".join(
                filter(None, (each.text("Drawing"), each.lines("Revision"), each.text("Drawing_Description")))
            )
            for each in root.entries("Drawings")
        }
        self.scenarios: list[Scenario] = []

    def hazop(self, name: str, description: str) -> Hazop:
        nodes = tuple(map(self._node, self._root.entries("Nodes")))
        team = [(each.id, self._member(each)) for each in self._root.entries("Team_Members") if each.text("Name")]
        listed = "\n".join(node.drawings for node in nodes)
        unused = [f"Drawing: {text}" for text in self._drawings.values() if text not in listed]
        parked = (
            ParkedItem(id=self._id("parked"), text=each.text("Parking_Lot_Issue"), answer=each.text("Response"))
            for each in self._root.entries("Parking_Lot")
            if each.text("Parking_Lot_Issue")
        )
        return Hazop(
            id=f"{self._identity}-hazop",
            name=name,
            description="\n".join(filter(None, (description, *unused))),
            nodes=nodes,
            team=tuple(member for _, member in team),
            meetings=tuple(self._meetings(dict(team))),
            parked=tuple(parked),
        )

    def _id(self, noun: str) -> Id:
        """The file's own ids repeat where a branch was copied."""
        self._given[noun] += 1
        return f"{self._identity}-{noun}{self._given[noun]}"

    def _member(self, entry: Entry) -> Member:
        role = ", ".join(filter(None, map(entry.text, ("Title", "Department", "Expertise"))))
        return Member(id=self._id("member"), name=entry.text("Name"), company=entry.text("Company"), role=role)

    def _meetings(self, team: dict[str, Member]) -> Iterator[Meeting]:
        attendance = [
            (each.text("Session_ID"), each.text("Team_Member_ID"), each.text("Value").casefold())
            for each in self._root.entries("Team_Members_Sessions")
        ]
        for session in self._root.entries("Sessions"):
            held_on = None
            with contextlib.suppress(Refusal):
                held_on = read_date(session.text("Date"), None)
            said = session.lines("Session", "Duration", "Session_Comments", *(() if held_on else ("Date",)))
            present = (
                team[member].id
                for at, member, value in attendance
                if at == session.id and member in team and value in ("present", "partial", "true", "yes")
            )
            if held_on or said:
                yield Meeting(id=self._id("meeting"), held_on=held_on, subject=said, present=tuple(present))

    def _node(self, entry: Entry) -> Node:
        entry.pass_over("Node_Color")
        limits = ("Boundary", "Design_Conditions", "Operating_Conditions", "Hazardous_Materials", "Equipment_Tags")
        return Node(
            id=self._id("node"),
            name=entry.text("Node_Description"),
            intent=entry.text("Intention"),
            conditions=entry.lines(*limits, "Location", "Node_Comments"),
            drawings="\n".join(filter(None, map(self._drawings.get, entry.references("Drawing_IDs")))),
            deviations=tuple(map(self._deviation, entry.entries("Deviations"))),
        )

    def _deviation(self, entry: Entry) -> Deviation:
        causes = tuple(map(self._cause, entry.entries("Causes")))
        guide_word, parameter = entry.text("Guide_Word"), entry.text("Parameter")
        return Deviation(
            id=self._id("deviation"),
            name=entry.text("Deviation") or f"{guide_word} {parameter}".strip(),
            guide_word=guide_word,
            parameter=parameter,
            state=DeviationState.STUDIED if any(cause.text for cause in causes) else DeviationState.NOT_STUDIED,
            causes=causes,
        )

    def _cause(self, entry: Entry) -> Cause:
        consequences = tuple(self._consequence(each, entry) for each in entry.entries("Consequences"))
        return Cause(id=self._id("cause"), text=entry.text("Cause"), consequences=consequences)

    def _consequence(self, entry: Entry, cause: Entry) -> Consequence:
        identity, linked, criteria = self._id("consequence"), self._registers.linked, self._criteria
        entry.pass_over(*_COMPUTED)
        ratings, categories, name = {}, [], shorten(entry.text("Consequence"))
        for stage, ending in _STAGES.items():
            keys = entry.text(f"Consequence_Severity_ID{ending}"), entry.text(f"Likelihood_ID{ending}")
            (severity, category), likelihood = (
                criteria.severities.get(keys[0], ("", "")),
                criteria.likelihoods.get(keys[1], ""),
            )
            if (keys[0] and not severity) or (keys[1] and not likelihood):
                self._registers.note(f"A rating of “{name}” is not in the file's matrix, and is left blank.", identity)
            ratings[stage] = Rating(severity=severity, likelihood=likelihood)
            categories += [category] if category else []
        kind = entry.text("Consequence_Type_ID").casefold()
        named = next((each.id for each in criteria.matrix.categories if kind and each.name.casefold() == kind), "")
        if len({*categories, named} - {""}) > 1:
            self._registers.note(f"“{name}” is rated in more than one category. Check its ranks.", identity)
        consequence = Consequence(
            id=identity,
            text=entry.text("Consequence"),
            category=next(iter(categories), named),
            safeguards=linked(entry, "Safeguard", identity),
            actions=linked(entry, "Pha_Recommendation", identity),
            comment="\n".join(linked(entry, "Pha_Comment", identity)),
            before=ratings["before"],
            current=ratings["current"],
            after=ratings["after"],
        )
        if entry.is_true("Lopa_Required") or cause.text("Frequency"):
            self.scenarios.append(self._scenario(entry, cause, consequence))
        return consequence

    def _scenario(self, entry: Entry, cause: Entry, source: Consequence) -> Scenario:
        identity, registers = self._id("scenario"), self._registers
        factors = [
            Factor(
                id=self._id("factor"),
                role=role,
                text=(text := each.text(f"{stem}_Description")),
                probability=registers.number(each, f"{stem}_Probability", text, identity, 1),
            )
            for role, stem, listed in (
                (Role.ENABLING, "EE", cause.entries("Enabling_Events")),
                (Role.MODIFIER, "CM", entry.entries("Conditional_Modifiers")),
            )
            for each in listed
            if each.text(f"{stem}_Description") or each.text(f"{stem}_Probability")
        ]
        factors += [
            Factor(id=self._id("factor"), safeguard=s, credited=s in registers.layers) for s in source.safeguards
        ]
        severity = entry.text("Consequence_Severity_ID_Before_Safeguards") or entry.text("Consequence_Severity_ID")
        stated = registers.number(entry, "Tmel", source.text, identity)
        return Scenario(
            id=identity,
            source=source.id,
            cause=cause.text("Cause"),
            consequence=source.text,
            initiating_frequency=registers.number(cause, "Frequency", cause.text("Cause"), identity),
            tolerable_frequency=stated if entry.text("Tmel") else self._criteria.targets.get(severity),
            factors=tuple(factors),
            actions=registers.linked(entry, "Lopa_Recommendation", identity),
            comment="\n".join(registers.linked(entry, "Lopa_Comment", identity)),
        )
