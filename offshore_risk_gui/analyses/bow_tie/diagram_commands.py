"""The keys and menu entries that build a bow-tie."""

from collections.abc import Callable, Sequence
from functools import partial

from offshore_risk_gui.analyses.bow_tie import edits
from offshore_risk_gui.analyses.bow_tie.entries import as_safeguard, detached, named_sources, number_field, with_entry
from offshore_risk_gui.analyses.bow_tie.places import Places
from offshore_risk_gui.analyses.bow_tie.spec import (
    Barrier,
    BarrierType,
    Chance,
    Consequence,
    Control,
    Effectiveness,
    EscalationFactor,
    Part,
    Threat,
)
from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.diagrams import Command, Edit
from offshore_risk_gui.report.diagram.outline import Node


class BowTieCommands:
    def __init__(self, places: Places) -> None:
        self.places, self.study, self.bow_tie = places, places.study, places.bow_tie

    def _on(self, *kinds: type[Part]) -> Callable[[Node], bool]:
        return lambda node: node.key in self.places.by_id and isinstance(self.places.by_id[node.key].part, kinds)

    def _part(self, node: Node) -> Part:
        return self.places.by_id[node.key].part

    def table(self) -> Sequence[Command]:
        on, quantified = self._on, self.bow_tie.quantified
        return [
            Command("add_threat", "Add threat", partial(self._add, Threat), ("T",), icon="add", toolbar=True),
            Command(
                "add_consequence", "Add consequence", partial(self._add, Consequence), ("C",), icon="add", toolbar=True
            ),
            Command(
                "add_barrier",
                "Add barrier",
                partial(self._add, Barrier),
                ("B",),
                icon="add",
                toolbar=True,
                applies=on(Part),
            ),
            Command(
                "add_factor",
                "Add escalation factor",
                partial(self._add, EscalationFactor),
                ("E",),
                icon="add",
                toolbar=True,
                applies=on(Control, EscalationFactor),
            ),
            Command(
                "add_safeguard",
                "Add a safeguard of the study…",
                self._add_safeguard,
                ("S",),
                applies=on(Part),
                prompt="Number or words of a safeguard",
                options=lambda: {each.caption: shorten(each.text) for each in self.study.safeguards},
            ),
            Command("share", "Make it a safeguard, or its own again", self._share, ("Shift+S",), applies=on(Control)),
            Command("quantify", "Quantify, or stop quantifying", self._quantify, ("Q",)),
            Command(
                "link_probability",
                "Take probability from…",
                self._link,
                ("R",),
                icon="link",
                applies=lambda node: quantified and on(Chance)(node),
                prompt="Event, gate, fault tree, parameter or result",
                options=partial(self._sources, Unit.PROBABILITY),
            ),
            Command(
                "link_frequency",
                "Take frequency from…",
                self._link,
                ("Shift+R",),
                icon="link",
                applies=lambda node: quantified and on(Threat)(node),
                prompt="Parameter or result",
                options=partial(self._sources, Unit.PER_YEAR),
            ),
            *(
                Command(
                    f"{field}_{choice}", choice.label, partial(self._set, field, choice), menu=menu, applies=on(Control)
                )
                for field, menu, choices in (
                    ("type", "Type", BarrierType),
                    ("effectiveness", "Effectiveness", Effectiveness),
                )
                for choice in choices
            ),
            Command(
                "move_earlier", "Move left or up", partial(self._shift, -1), ("Ctrl+Left", "Ctrl+Up"), applies=on(Part)
            ),
            Command(
                "move_later",
                "Move right or down",
                partial(self._shift, 1),
                ("Ctrl+Right", "Ctrl+Down"),
                applies=on(Part),
            ),
        ]

    def _add(self, kind: type[Part], node: Node, _: str) -> Edit:
        holder, beside = edits.destination(self.places, kind, node.record)
        new = kind()
        study = edits.insert(self.places, [new], holder, beside)
        noun = edits.again(self.places, study).by_id[new.id].part.noun
        return Edit(f"Add {noun}", study, [(holder, new.id)], "text")

    def _add_safeguard(self, node: Node, text: str) -> Edit:
        added = self._add(Barrier, node, "")
        places = edits.again(self.places, added.study)
        part = next(each for each in places.defences if each.id == added.select[0][1])
        return Edit("Add safeguard", as_safeguard(places, part, text.strip()), added.select)

    def _share(self, node: Node, _: str) -> Edit:
        part = next(each for each in self.places.defences if each.id == node.key)
        if part.safeguard:
            notice = "It is no longer one of the study's safeguards, and counts apart from them."
            return Edit("Detach safeguard", self.study.with_record(detached(self.places, part)), notice=notice)
        notice = "It is now in the study's safeguard register. S adds it to another line."
        return Edit("Make safeguard", as_safeguard(self.places, part, part.text), notice=notice)

    def _quantify(self, node: Node, _: str) -> Edit:
        on = not self.bow_tie.quantified
        notice = "Quantified: P enters a number." if on else "Qualitative: the numbers are kept, but not used."
        study = self.study.with_analysis(self.bow_tie.replace(quantified=on))
        return Edit("Quantify" if on else "Stop quantifying", study, notice=notice)

    def _sources(self, unit: Unit) -> dict[str, str]:
        return {name: words for name, (_, words) in named_sources(self.places, unit).items()}

    def _link(self, node: Node, text: str) -> Edit:
        part = self._part(node)
        field = number_field(part)
        return Edit(f"Link {field}", with_entry(self.places, part, field, f"← {text.strip()}"))

    def _set(self, field: str, choice: Choice, node: Node, _: str) -> Edit:
        return Edit(f"Change {field}", with_entry(self.places, self._part(node), field, choice.label))

    def _shift(self, step: int, node: Node, _: str) -> Edit:
        return Edit(f"Move {self._part(node).noun}", edits.shift(self.places, node.key, step))
