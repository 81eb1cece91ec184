"""A block diagram's events and its networks' connections as tables."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from offshore_risk_gui.analyses.block_diagram.edits import Draft, junction_name, tagged
from offshore_risk_gui.analyses.block_diagram.places import Place, places_of
from offshore_risk_gui.analyses.block_diagram.spec import BlockDiagram, Connection, Group, Structure
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.core.fields import editable_fields
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.sheets import Change, RecordSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone

_BLOCK = Column("block", "Block", editable=True, help="The tag of an event or gate. A new tag makes a new event.")
_NETWORK = Column("network", "Network", help="A new row joins the network of the row above it.")


class ConnectionSheet(RecordSheet[Connection]):
    """The connections of all the diagram's networks. With no network, the first row starts one in series."""

    record_type = Connection
    noun = "connection"
    hint = "For a general network, type or paste rows of From, To and Block. It runs from IN to OUT."
    _made: tuple[Event, ...] = ()
    """The events that typed tags have made during one edit."""

    @cached_property
    def _diagram(self) -> BlockDiagram:
        return self.subject.analysis

    @cached_property
    def _networks(self) -> list[Group]:
        places = places_of(self._diagram)
        return [places.groups[each] for each in places.members if places.groups[each].is_network]

    @cached_property
    def _homes(self) -> dict[Id, int]:
        return {each.id: at for at, network in enumerate(self._networks) for each in network.connections}

    @cached_property
    def records(self) -> Sequence[Connection]:
        return [each for network in self._networks for each in network.connections]

    @cached_property
    def columns(self) -> Sequence[Column]:
        start, end, *flags = map(Column.of, editable_fields(Connection))
        return [start, end, _BLOCK, *flags, _NETWORK]

    def cell(self, row: int, key: str) -> Cell:
        connection = self.records[row]
        if key == _NETWORK.key:
            at = self._homes[connection.id]
            return Cell(self._networks[at].name or f"Network {at + 1}")
        if key == _BLOCK.key:
            if connection.wire or connection.block is None:
                return Cell(None, Tone.MUTED if connection.wire else Tone.CAUTION)
            return Cell(self._tag(connection.block))
        return super().cell(row, key)

    def _tag(self, member: Id) -> str:
        if group := places_of(self._diagram).groups.get(member):
            return f"({group.name or group.rule})"
        return logic_index(self.study).caption(member)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        try:
            return super().set_cells(changes)
        finally:
            self._made = ()

    def with_entry(self, record: Connection, key: str, entry: str | Link) -> Connection:
        if key != _BLOCK.key:
            return super().with_entry(record, key, entry)
        tag = str(entry).strip()
        if not tag:
            return record.replace(block=None)
        if record.block and not record.wire and tag == self._tag(record.block):
            return record
        if tag.startswith("("):
            raise Refusal(f"“{shorten(tag)}” is a group, which is copied and moved in the diagram.")
        made = (event for event in self._made if event.name.casefold() == tag.casefold())
        known = tagged(self.study, tag) or next(made, None)
        if known is None:
            self._made += (known := Event(name=tag),)
        return record.replace(block=known.id, wire=False)

    def with_records(self, records: tuple[Connection, ...]) -> Study:
        draft = Draft(self.study, self._diagram)
        draft.events += self._made
        networks = self._networks or [Group(structure=Structure.NETWORK)]
        if not self._networks and records:
            top = next(iter(places_of(self._diagram).by_key.values()), Place(None))
            draft.add(top, [networks[0].id], Structure.SERIES)
        renewed, at = [network.replace(connections=()) for network in networks], 0
        for each in records:
            at = self._homes.get(each.id, at)
            start, end = (junction_name(name, renewed[at]) for name in (each.start, each.end))
            renewed[at] = renewed[at].replace(
                connections=(*renewed[at].connections, each.replace(start=start, end=end))
            )
        for network in renewed if self._networks or records else ():
            draft.keep(network)
        return draft.finish()
