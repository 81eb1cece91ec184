"""HAZOP and HAZID headings in the languages of the FMEA's (model-labelled)."""

from collections.abc import Collection

from offshore_risk_gui.exchange.tables.fmea_vocabulary import FMEA_VOCABULARY
from offshore_risk_gui.exchange.tables.vocabulary import Content, Term, Vocabulary, phrases

STAGES = {"before": "before safeguards", "current": "with safeguards", "after": "after actions"}
AXES = ("severity", "likelihood")
NODE_FIELDS = ("node", "intent", "conditions", "drawings")

_FMEA = FMEA_VOCABULARY.by_field

ACTION_TERMS = (
    Term(
        "owner",
        "owner",
        _FMEA["owner"].names | phrases("allocated, assigned"),
        _FMEA["owner"].loose_names | phrases("by, wer, eier"),
    ),
    Term("due_date", "due date", _FMEA["due_date"].names, _FMEA["due_date"].loose_names, Content.DATE),
    Term("status", "action status", phrases("recommendation status"), phrases("status, statut, estado, stato")),
    Term(
        "actions",
        "recommendations",
        _FMEA["action"].names
        | phrases(
            "additional safeguard, additional measure, additional mitigation, additional barrier, further control, "
            "further measure, new safeguard, required safeguard, risk reduction measure, follow up, empfehlung, "
            "empfehlungen, recomendación, recomendaciones, recomendação, recomendações, raccomandazioni, aanbeveling, "
            "aanbevelingen, anbefaling, anbefalinger, aksjon, aksjoner, amélioration, proposition"
        ),
        phrases("rec, recs"),
        several=True,
    ),
)
COMMENT = Term(
    "comment",
    "comments",
    phrases("comment, remark, commentaire, remarque, bemerkung, bemerkungen, kommentar, comentario, observaciones"),
    phrases("note, observation, observações, merknad, merknader, kommentarer, opmerkingen"),
    several=True,
)
CAUSE_NAMES = _FMEA["cause"].names | phrases("threat, årsaker, oorzaken, initiating event")
CONSEQUENCE_NAMES = _FMEA["effect"].names | phrases(
    "konsequenz, konsequenzen, consecuencia, consequência, conseguenza, conseguenze, gevolgen, konsekvenser"
)
SAFEGUARD_NAMES = _FMEA["controls"].names | phrases(
    "safe guard, protection, mitigation, protective measure, mitigating measure, preventive measure, safety measure, "
    "control measure, sauvegarde, sécurité existante, mesure existante, schutzmaßnahme, schutzmaßnahmen, "
    "gegenmaßnahme, gegenmaßnahmen, vorhandene maßnahmen, bestehende maßnahmen, schutzeinrichtung, "
    "schutzeinrichtungen, salvaguarda, salvaguardia, protecciones, protezioni, beveiliging, beveiligingen, "
    "barrierer, sikringstiltak, eksisterende tiltak"
)

_TERMS = (
    *ACTION_TERMS,
    Term("severity", "severity", _FMEA["severity"].names, phrases("s, g, c, schadensausmaß"), Content.RATING, "s"),
    Term(
        "likelihood",
        "likelihood",
        _FMEA["occurrence"].names | phrases("wahrscheinlichkeit, eintrittswahrscheinlichkeit, häufigkeit"),
        phrases("l, p, f, w, o, ul, ml"),
        Content.RATING,
        "l",
    ),
    Term("safeguards", "safeguards", SAFEGUARD_NAMES, several=True),
    Term("category", "category", phrases("consequence category, consequence type"), phrases("cat, kategorie")),
    Term("cause", "cause", CAUSE_NAMES, phrases("reason"), several=True),
    Term("consequence", "consequence", CONSEQUENCE_NAMES, phrases("impact, outcome, harm"), several=True),
    Term(
        "guide_word",
        "guide word",
        phrases(
            "guide word, guideword, key word, keyword, checklist word, hazard category, hazard type, hazard group, "
            "leitwort, mot guide, mot clé, palabra guía, palavra guia, parola guida, gidswoord, ledeord"
        ),
        phrases("gw, prompt, checklist"),
    ),
    Term(
        "parameter",
        "parameter",
        phrases("parameter, process variable, paramètre, parámetro, parametro"),
        phrases("variable, property, characteristic, element, attribute"),
    ),
    Term(
        "deviation",
        "deviation",
        phrases(
            "deviation, hazardous event, undesired event, unwanted event, top event, accidental event, what if, "
            "abweichung, abweichungen, dérive, écart, événement redouté, desviación, desviaciones, desvio, deviazione, "
            "afwijking, avvik, uønsket hendelse"
        ),
        phrases("event, scenario, hazard scenario, hendelse, störung"),
    ),
    Term(
        "hazard",
        "hazard",
        phrases("hazard description, hazard identified, gefährdung, peligro, perigo, pericolo"),
        phrases("danger, gefahr, fare, gevaar, hazard source"),
    ),
    Term(
        "intent",
        "design intent",
        phrases("intent, intention, sollfunktion, intención, intenção, hensikt"),
    ),
    Term(
        "conditions",
        "limits and conditions",
        phrases("design condition, operating condition, process condition, node boundary, node limit"),
        phrases("boundary, boundaries"),
        several=True,
    ),
    Term(
        "drawings",
        "drawings",
        phrases("drawing, dwg, p&id, p&ids, pid, drawing no, drawing number, p&id no, zeichnung, tegning, plano"),
        several=True,
    ),
    Term("mode", "operating mode", phrases("operation mode, mode of operation, betriebsart, driftsmodus")),
    Term(
        "node",
        "node",
        phrases("node, hazop node, hazid node, study node, knoten, noeud, nœud, nodo, knooppunt"),
        phrases("area, part, part considered, section, system, activity, location, område, bereich, zone"),
        several=True,
    ),
    COMMENT,
    *(
        Term(f"{stage}_{axis}", f"{axis} {words}", frozenset(), content=Content.RATING)
        for stage, words in STAGES.items()
        for axis in AXES
    ),
)
FIELDS = (
    *NODE_FIELDS,
    *("guide_word", "parameter", "deviation", "cause", "mode", "consequence", "category", "safeguards", "actions"),
    *(f"{stage}_{axis}" for stage in STAGES for axis in AXES),
    *("owner", "due_date", "status", "comment"),
)


def _is_hazop(fields: Collection[str], beside_rival: bool) -> bool:
    event = "deviation" in fields or "hazard" in fields
    answer = "safeguards" in fields or "actions" in fields
    if "cause" in fields and "consequence" in fields:
        return event or answer or "guide_word" in fields
    return ("cause" in fields or "consequence" in fields) and (
        (event and answer) or ("deviation" in fields and "guide_word" in fields)
    )


HAZOP_VOCABULARY = Vocabulary(
    terms=_TERMS,
    recognises=_is_hazop,
    rivals=frozenset(),
    unrelated=phrases(
        "id, no, nr, n, number, num, code, ref, reference, status, taken, completed, class, category, type, tag, "
        "cost, criteria, justification, rationale, priority, case, pfd, response, presence, exposure"
    ),
    revised_marks=FMEA_VOCABULARY.revised_marks | phrases("unmitigated, inherent, future"),
    rating_fillers=FMEA_VOCABULARY.rating_fillers
    | phrases(
        "risk, raw, with, without, existing, safeguard, control, barrier, mitigation, action, recommendation, "
        "consequence, category, class, code, vor, avant, før"
    ),
    highest_rating=0,
    parents=(*NODE_FIELDS, "guide_word", "parameter", "deviation", "cause", "consequence"),
    keys=("deviation", "cause", "consequence"),
)
