"""Which field each column of a sheet feeds. A mapping is plain data, so that it can be shown and corrected."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice

from offshore_risk_gui.exchange.tables.cells import RawSheet, letters
from offshore_risk_gui.exchange.tables.headers import Heading, filled, header_rows, headings
from offshore_risk_gui.exchange.tables.values import cleaned, is_placeholder, plain_number, rating_number
from offshore_risk_gui.exchange.tables.vocabulary import REVISED, Content, Fit, Match, Vocabulary

HEADER_SEARCH_ROWS = 60
_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class MappedColumn:
    index: int
    heading: str
    field: str | None = None
    """None makes it a custom column."""
    remark: str = ""
    """Why it is not read as its heading suggests."""
    guessed: bool = False
    """The heading only hints at the field."""


@dataclass(frozen=True)
class TableMapping:
    """One header and the rows under it. Cells outside its columns stand beside the table."""

    header_rows: tuple[int, ...]
    body_rows: tuple[int, ...]
    columns: tuple[MappedColumn, ...]
    verbatim: bool = False
    """Every line is a row and every blank a blank, as in this program's own workbooks."""


@dataclass(frozen=True)
class Choices:
    """What a kind makes of a header. Each part is by column."""

    fields: Mapping[int, str]
    remarks: Mapping[int, str]
    guessed: frozenset[int] = frozenset()


Chooser = Callable[[Mapping[int, Heading], Mapping[int, Sequence[str]], Vocabulary], Choices]
"""Is given each column's heading and a sample of its texts."""


def recognise(sheet: RawSheet, vocabulary: Vocabulary, choose: Chooser) -> list[TableMapping]:
    """The sheet's tables of this kind, from the top down; each different header starts another."""
    for row in islice(sheet.rows, HEADER_SEARCH_ROWS):
        if _may_head(sheet, row, vocabulary):
            header = header_rows(sheet, row, vocabulary)
            if _is_recognised(sheet, header, vocabulary):
                return tables_under(sheet, header, vocabulary, choose)
    return []


def tables_under(
    sheet: RawSheet, header: tuple[int, ...], vocabulary: Vocabulary, choose: Chooser
) -> list[TableMapping]:
    """The tables from a given header down."""
    return [
        TableMapping(rows, body, _map_columns(sheet, rows, body, vocabulary, choose))
        for rows, body in _sections(sheet, header, vocabulary)
    ]


def likely_header(sheet: RawSheet) -> tuple[int, ...]:
    """Where no heading is known: the first row that is nearly as full of words as any."""
    rows = islice(sheet.rows, HEADER_SEARCH_ROWS)
    counts = {row: sum(plain_number(text) is None for text in filled(sheet, row).values()) for row in rows}
    return (next(row for row, count in counts.items() if count >= 0.8 * max(counts.values())),)


def _may_head(sheet: RawSheet, row: int, vocabulary: Vocabulary) -> bool:
    matches = [found for text in filled(sheet, row).values() if (found := vocabulary.match(text))]
    return len(matches) > 1 and any(found.fit > Fit.CONTAINS for found in matches)


def _is_recognised(sheet: RawSheet, rows: tuple[int, ...], vocabulary: Vocabulary) -> bool:
    found = headings(sheet, rows).values()
    matches = [match for heading in found if (match := heading.match(vocabulary))]
    rival = any(vocabulary.is_rival(f"{heading.group} {heading.text}") for heading in found)
    # Beside another kind's headings, a vague word such as "Problem" proves nothing.
    fields = {match.field for match in matches if not (rival and match.fit is Fit.LOOSE)}
    return vocabulary.recognises(fields, rival)


def _sections(
    sheet: RawSheet, first: tuple[int, ...], vocabulary: Vocabulary
) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Each different header with its rows. A header that is only repeated starts no new table."""
    sections: list[tuple[tuple[int, ...], list[int]]] = [(first, [])]
    repeats = [filled(sheet, row) for row in first]
    for row, cells in sheet.rows.items():
        header, body = sections[-1]
        if row <= header[-1]:
            continue
        if any(text.isdecimal() for text in cells.values()):
            body.append(row)
        elif (texts := filled(sheet, row)) and texts not in repeats:
            named = sum(map(vocabulary.is_name, texts.values()))
            rows = header_rows(sheet, row, vocabulary) if named > 2 and named >= len(texts) / 2 else ()
            # The line above a later header is more likely the last row of the table before than a row of groups.
            rows = tuple(line for line in rows if line >= row or line - 1 not in sheet.rows)
            if rows and _is_recognised(sheet, rows, vocabulary):
                body[:] = [line for line in body if line < rows[0]]
                sections.append((rows, []))
                repeats = [filled(sheet, line) for line in rows]
            else:
                body.append(row)
    return [(header, tuple(body)) for header, body in sections]


def regular_widths(sheet: RawSheet, header: Sequence[int], body: Sequence[int]) -> set[int]:
    """The numbers of fields that a sound record of delimited text has; empty for a workbook."""
    if not sheet.widths:
        return set()
    width = max(sheet.widths.get(row, 0) for row in header)
    last = max(max(sheet.rows.get(row, [0])) for row in header)
    # Separators may trail on the header alone, or on the records alone.
    counts = Counter(sheet.widths[row] for row in body if max(sheet.rows[row]) <= last <= sheet.widths[row])
    return {width, *(usual for usual, count in counts.items() if count > 0.8 * len(body))}


def _map_columns(
    sheet: RawSheet, header: tuple[int, ...], body: tuple[int, ...], vocabulary: Vocabulary, choose: Chooser
) -> tuple[MappedColumn, ...]:
    titles = headings(sheet, header)
    widths = regular_widths(sheet, header, body)
    sound = [row for row in body if not widths or sheet.widths[row] in widths] or body
    sample = sound[:: len(sound) // _SAMPLE_ROWS + 1]
    values = {}
    for index in titles:
        texts = (cleaned(sheet.text(row, index)) for row in sample if (row, index) not in sheet.faults)
        values[index] = [text for text in texts if not is_placeholder(text)]
    chosen, names = choose(titles, values, vocabulary), _names(titles, vocabulary)
    columns = [
        MappedColumn(n, names[n], chosen.fields.get(n), chosen.remarks.get(n, ""), n in chosen.guessed) for n in titles
    ]
    columns += [MappedColumn(index, f"Column {letters(index)}") for index in _unheaded(sheet, body, titles)]
    return tuple(sorted(columns, key=lambda column: column.index))


def choose_scored(
    titles: Mapping[int, Heading], values: Mapping[int, Sequence[str]], vocabulary: Vocabulary
) -> Choices:
    """For a worksheet whose ratings are whole numbers, with a score computed from them."""
    matches: dict[int, Match] = {}
    remarks: dict[int, str] = {}
    for index, heading in titles.items():
        if found := heading.match(vocabulary):
            checked, remarks[index] = _checked(found, values[index], vocabulary)
            if checked:
                matches[index] = checked
    fields = _assign(matches, vocabulary)
    for index in matches.keys() - fields.keys():
        term = vocabulary.term(matches[index].field)
        if term.content is Content.RATING and matches[index].fit is not Fit.LOOSE:
            remarks[index] = f"Another column was taken for {term.title}."
    return Choices(fields, remarks, frozenset(index for index in fields if matches[index].fit < Fit.EXACT))


def _names(titles: Mapping[int, Heading], vocabulary: Vocabulary) -> dict[int, str]:
    """A heading on one line, with its group if it needs that to be understood."""
    uses = Counter(heading.text for heading in titles.values())

    def name(heading: Heading) -> str:
        needs_group = uses[heading.text] > 1 or vocabulary.match(heading.text) != heading.match(vocabulary)
        return " ".join(f"{heading.group if needs_group else ''} {heading.text}".split())

    return {index: name(heading) for index, heading in titles.items()}


def _unheaded(sheet: RawSheet, body: Sequence[int], titles: Mapping[int, Heading]) -> list[int]:
    """Columns with no heading are part of the table unless an empty column cuts them off, as it does a legend."""
    used = {column for row in body for column in sheet.rows[row]}
    left, right = min(titles or used or [1]), max(titles or used or [1])
    while left - 1 in used:
        left -= 1
    while right + 1 in used:
        right += 1
    return [column for column in used if left <= column <= right and column not in titles]


def _checked(found: Match, texts: Sequence[str], vocabulary: Vocabulary) -> tuple[Match | None, str]:
    """What the values make of a heading, and a remark if they contradict it."""
    term = vocabulary.term(found.field)
    other = Match(found.otherwise, Fit.CONTAINS, None, found.revised) if found.otherwise else None
    if not texts or term.content is Content.DATE:
        return found, ""
    if term.content is Content.TEXT:
        if not all(plain_number(text) is not None for text in texts):
            return found, ""
        # Numbers under "Item" are a numbering, so a column of names is preferred.
        return _checked(other, texts, vocabulary) if other else (found._replace(fit=Fit.CONTAINS), "")
    numbers = [number for text in texts if (number := rating_number(text)) is not None]
    if len(numbers) < len(texts) / 5:
        if other and any(len(text) > 12 for text in texts):
            return other, ""
        is_clear = found.fit >= Fit.EXACT and term.content is Content.RATING
        return None, f"It holds words or codes, not {term.title} ratings." if is_clear else ""
    beyond = [number for number in numbers if number > vocabulary.highest_rating or not number.is_integer()]
    if term.content is Content.RATING and len(beyond) > 2 and len(beyond) > len(numbers) / 4:
        span = f"{min(numbers):g} to {max(numbers):g}"
        return None, f"Its values run from {span}, not in whole numbers from 1 to {vocabulary.highest_rating}."
    return found, ""


def _assign(matches: Mapping[int, Match], vocabulary: Vocabulary) -> dict[int, str]:
    """Settle between the columns that claim one field. A second block of ratings is the revised one."""

    def claims(field: str) -> list[int]:
        return [index for index, found in matches.items() if found.field == field]

    def best(indices: Sequence[int]) -> int:
        return max(indices, key=lambda index: matches[index].fit)

    fields: dict[int, str] = {}
    for term in vocabulary.terms:
        if term.content in (Content.TEXT, Content.DATE) and (indices := claims(term.field)):
            fields.update(dict.fromkeys(indices if term.several else [best(indices)], term.field))
    ratings = [term.field for term in vocabulary.terms if term.content is Content.RATING]
    rated = sorted(index for field in ratings for index in claims(field))
    later = _revised_block(rated, matches)
    for prefix, block in (("", set(rated) - later), (REVISED, later)):
        for field in ratings:
            if indices := [index for index in claims(field) if index in block]:
                fields[best(indices)] = prefix + field
    for term in vocabulary.terms:
        if term.content is Content.SCORE:
            scores = claims(term.field)
            marked = [n for n in scores if matches[n].revised and (later or len(scores) > 1)]
            after = marked or [n for n in scores[1:] if later and n > min(later)]
            for prefix, indices in (("", [n for n in scores if n not in after]), (REVISED, after)):
                if indices and all(prefix + field in fields.values() for field in ratings):
                    fields[best(indices)] = prefix + term.field
    return fields


def _revised_block(rated: Sequence[int], matches: Mapping[int, Match]) -> set[int]:
    """The columns that repeat a rating and are marked as revised, or else those that repeat at least two."""
    unmarked = {matches[index].field for index in rated if not matches[index].revised}
    marked = {index for index in rated if matches[index].revised and matches[index].field in unmarked}
    if marked:
        return marked
    firsts = {matches[index].field: index for index in reversed(rated)}
    end = max(firsts.values(), default=0)
    rest = (index for index in rated if index > end)
    later = set(dropwhile(lambda index: matches[index].field == matches[end].field, rest))
    return later if len({matches[index].field for index in later}) > 1 else set()
