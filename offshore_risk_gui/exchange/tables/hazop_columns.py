"""Which field each column of a HAZOP or HAZID sheet feeds, and which of the three rankings a rating belongs to."""

from collections.abc import Mapping, Sequence

from offshore_risk_gui.exchange.tables.hazop_vocabulary import AXES, STAGES
from offshore_risk_gui.exchange.tables.headers import Heading
from offshore_risk_gui.exchange.tables.mapping import Choices
from offshore_risk_gui.exchange.tables.values import is_code, is_numbering
from offshore_risk_gui.exchange.tables.vocabulary import Fit, Match, Vocabulary, phrases, words

_DESCRIPTION = phrases("description, text, detail, name, beschreibung, descripción, descrição, beskrivelse")
_STORY = ("cause", "consequence", "safeguards", "actions")
_PLACES = ("node", "guide_word", "parameter", "deviation")
_RISK = phrases("risk, risque, risiko, riesgo, risco, rischio, ranking, rating")
_BEFORE = phrases("unmitigated, inherent, without, raw, gross, ohne, sans, brut, sin, sem, uten, ul")
_EARLIER = phrases("before, pre, initial, vor, avant, antes, før")
_LATER = phrases("after, post, residual, final, revised, new, future, nach, après, résiduel, etter, después")
_ACTIONS = phrases("action, recommendation, rec")


def choose_hazop(titles: Mapping[int, Heading], values: Mapping[int, Sequence[str]], vocabulary: Vocabulary) -> Choices:
    described = {heading.group for heading in titles.values() if words(heading.text) in _DESCRIPTION}
    matches = {
        index: found
        for index, heading in titles.items()
        if (found := _match(heading, values[index], heading.group in described, vocabulary))
    }
    _settle_ratings_in_words(matches, titles, values)
    _settle_hazard(matches)
    fields: dict[int, str] = {}
    for term in vocabulary.terms:
        claims = [index for index, found in matches.items() if found.field == term.field and term.field not in AXES]
        if term.field == "safeguards":
            # Beside the safeguards that exist, "potential" ones are not there to be credited.
            claims = [index for index in claims if not _is_not_yet(titles[index])] or claims
        worded = [index for index in claims if not is_numbering(values[index])]
        claims = claims if term.field in ("node", "drawings", "category", "due_date") else worded
        best = max(claims, key=lambda index: matches[index].fit, default=0)
        if term.field == "node" and claims:
            claims = [
                index
                for index in claims
                if matches[index].fit > Fit.LOOSE or index == best or _names_node(titles[index])
            ]
        fields.update(dict.fromkeys(claims if term.several or not claims else [best], term.field))
    remarks = _place_ratings(titles, matches, fields)
    guessed = (n for n, field in fields.items() if field.endswith(AXES) and matches[n].fit is Fit.CONTAINS)
    return Choices(fields, remarks, frozenset(guessed))


def _names_node(heading: Heading) -> bool:
    return words(heading.text) in phrases("node description, node name, node title")


def _is_not_yet(heading: Heading) -> bool:
    return heading.text.casefold().startswith(("potential", "potencial", "possible"))


def _match(heading: Heading, texts: Sequence[str], described: bool, vocabulary: Vocabulary) -> Match | None:
    own, group = vocabulary.match(heading.text), vocabulary.match(heading.group) if heading.group else None
    if words(heading.text) in phrases("node no, node number, node id, node ref"):
        return Match("node", Fit.EXACT, None)
    if own and own.field.endswith(AXES):
        # A probability in words may be a remark, but the heading is what the team rated.
        axis = own.field.rpartition("_")[2]
        return own._replace(field=axis) if own.fit > Fit.CONTAINS or all(map(is_code, texts)) else None
    if (
        own
        and own.fit is Fit.CONTAINS
        and _has(heading.text, _RISK)
        and own.field in _STORY
        and all(map(is_code, texts))
    ):
        return None
    if group is None or group.fit is Fit.CONTAINS:
        return own or heading.match(vocabulary)
    if words(heading.text) in _DESCRIPTION:
        return group
    if own and group.field in _STORY and own.field in _PLACES:
        # Where the cause lies is not the node under study.
        return None
    if own:
        return heading.match(vocabulary)
    if group.field in (*AXES, "consequence") and texts and all(map(is_code, texts)):
        return Match("severity" if group.field == "consequence" else group.field, Fit.CONTAINS, None)
    return group if group.field in _STORY and not described and not _has(heading.text, vocabulary.unrelated) else None


def _has(text: str, marks: frozenset[tuple[str, ...]]) -> bool:
    return any((word,) in marks for word in words(text))


def _settle_ratings_in_words(
    matches: dict[int, Match], titles: Mapping[int, Heading], values: Mapping[int, Sequence[str]]
) -> None:
    """Many sheets head the severity “Consequence”, beside the consequence itself."""
    claims = [index for index, found in matches.items() if found.field == "consequence"]
    for index in claims:
        texts = values[index]
        beside = any(n in matches and matches[n].field == "likelihood" for n in (index - 1, index + 1))
        short = all(len(text) < 25 for text in texts)
        if (texts and all(map(is_code, texts))) or (index != claims[0] and beside and short):
            matches[index] = Match("severity", Fit.CONTAINS, None)
    for index in [n for n, found in matches.items() if found.field == "node" and _names_node(titles[n])]:
        matches[index] = matches[index]._replace(fit=Fit.EXACT)


def _settle_hazard(matches: dict[int, Match]) -> None:
    """A hazard is the event itself, unless another column is; then it is the word that prompted it."""
    fields = {found.field for found in matches.values()}
    free = next((field for field in ("deviation", "guide_word") if field not in fields), None)
    if "deviation" in fields and "consequence" not in fields:
        free = "consequence"
    for index in [index for index, found in matches.items() if found.field == "hazard"]:
        found = matches.pop(index)
        if free:
            matches[index] = found._replace(field=free)


def _place_ratings(
    titles: Mapping[int, Heading], matches: Mapping[int, Match], fields: dict[int, str]
) -> dict[int, str]:
    """Adds the ratings to `fields`, and gives the reasons for those left out."""
    safeguards, actions = (min((n for n in fields if fields[n] == f), default=0) for f in ("safeguards", "actions"))
    claims = {axis: sorted(n for n, found in matches.items() if found.field == axis) for axis in AXES}
    blocks = _blocks(claims)
    remarks = {}
    for axis, indices in claims.items():
        staged: dict[str, list[int]] = {}
        for index in indices:
            stage = _stage(titles[index], index, indices, safeguards, actions, blocks)
            staged.setdefault(stage, []).append(index)
        for stage, rivals in staged.items():
            best = [n for n in rivals if matches[n].fit == max(matches[other].fit for other in rivals)]
            if len(best) == 1:
                fields[best[0]] = f"{stage}_{axis}"
            reason = f"Several columns could be the {axis} {STAGES[stage]}."
            remarks.update({n: reason for n in rivals if n not in fields})
    return remarks


def _blocks(claims: Mapping[str, Sequence[int]]) -> dict[int, tuple[int, int]]:
    """Each column's block and the number of blocks, if severities and likelihoods come in two or three pairs."""
    pairs = list(zip(*claims.values(), strict=False))
    regular = len({len(indices) for indices in claims.values()}) == 1 and len(pairs) in (2, 3)
    if not regular or any(max(pairs[n]) > min(pairs[n + 1]) for n in range(len(pairs) - 1)):
        return {}
    return {index: (number, len(pairs)) for number, pair in enumerate(pairs) for index in pair}


def _stage(
    heading: Heading,
    index: int,
    peers: Sequence[int],
    safeguards: int,
    actions: int,
    blocks: Mapping[int, tuple[int, int]],
) -> str:
    text = f"{heading.group} {heading.text}"
    on_actions, on_safeguards = _has(text, _ACTIONS), _has(text, phrases("safeguard, control, barrier"))
    number, count = blocks.get(index, (0, 0))
    if count == 3:
        return list(STAGES)[number]
    if _has(text, _BEFORE) or (_has(text, _EARLIER) and on_safeguards):
        return "before"
    if _has(text, _LATER) and (on_actions or on_safeguards):
        return "after" if on_actions else "current"
    if index < safeguards and (peers[-1] > safeguards or _has(text, _EARLIER)) and not on_actions:
        return "before"
    earlier = [n for n in peers if n < index]
    if number == 1 and earlier[0] > safeguards and not _has(text, phrases("mitigated, with, existing, current")):
        return "after" if actions and (index > actions or _has(text, _LATER)) else "current" if safeguards else "after"
    return "after" if actions and index > actions and any(safeguards < n < actions for n in earlier) else "current"
