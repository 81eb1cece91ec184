"""Merging a workbook with nobody to ask: what was and was not taken is listed."""

import sys
from collections.abc import Sequence
from pathlib import Path

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.exchange.review.applying import apply_offers
from offshore_risk_gui.exchange.review.changes import Effect, Proposal
from offshore_risk_gui.exchange.review.reading import PlainImport, review_workbook
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.wording import one_line


def merged(study: Study, book: Path, *, delete: bool) -> Study | None:
    """None if there are conflicts."""
    try:
        review = review_workbook(study, book)
    except PlainImport as error:
        advice = "It is a plain import: “offshore-risk import STUDY BOOK -o OUT” adds its worksheets as new analyses."
        raise FileError(book, f"{error.cause} {advice}") from None
    remarks = list(review.remarks)
    result = None
    if review.conflicts:
        _list(counted(len(review.conflicts), "conflict"), review.conflicts)
    else:
        taken = [proposal for proposal in review.proposals if proposal.usual_choice or delete]
        result, refused = apply_offers(study, [proposal.offers[0] for proposal in taken])
        remarks += refused
        _list("Taken, but for the warnings" if refused else "Taken", taken)
        _list("Not taken without --delete", [p for p in review.proposals if not (p.usual_choice or delete)])
        if not review.proposals:
            print("The workbook changes nothing in the study.")
    for remark in remarks:
        print(f"Warning: {one_line(str(remark))}", file=sys.stderr)
    return result


def _list(title: str, proposals: Sequence[Proposal]) -> None:
    if proposals:
        print(f"{title}:", *(f"  {one_line(_described(proposal))}" for proposal in proposals), sep="\n")


def _described(proposal: Proposal) -> str:
    offered = " or ".join(f"“{offer.text}” ({offer.address})" for offer in proposal.offers)
    if proposal.conflict:
        values = f"Exported “{proposal.exported}”; study “{proposal.study}”; workbook {offered}."
        return f"{proposal.where}: {proposal.conflict} {values}"
    texts = {Effect.EDIT: f"“{proposal.study}” → {offered}", Effect.ADD: offered, Effect.DELETE: f"“{proposal.study}”"}
    return f"{proposal.effect.value} in {proposal.where}: {texts[proposal.effect]}"
