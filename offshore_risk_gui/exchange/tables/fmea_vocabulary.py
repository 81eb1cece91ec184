"""FMEA headings in English, French, German, Spanish, Portuguese, Italian, Dutch and Norwegian (model-labelled)."""

from collections.abc import Collection

from offshore_risk_gui.analyses.fmea.spec import RATINGS, WORST_RATING
from offshore_risk_gui.exchange.tables.vocabulary import Content, Term, Vocabulary, phrases

_TERMS = (
    Term(
        "rpn",
        "RPN",
        phrases("rpn, risk priority number, risk priority no, rpz, npr, ipr, risikoprioritätszahl, sod, sxoxd"),
        phrases("c, criticité, criticality, criticidad, risk priority, risk score, risk"),
        Content.SCORE,
        letter="rpn",
    ),
    Term(
        "owner",
        "owner",
        phrases(
            "owner, responsible, responsibility, resp, assigned to, assignee, actionee, action by, action party, "
            "responsable, verantwortlich, verantwortlicher, responsável, responsabile, ansvarlig"
        ),
        phrases("who, pilote, qui, ansvar, by whom"),
    ),
    Term(
        "due_date",
        "due date",
        phrases(
            "due date, target date, deadline, target completion, date due, échéance, délai, termin, fecha límite, "
            "plazo, prazo, scadenza, frist"
        ),
        phrases("due, when, by when, completion date, quand"),
        Content.DATE,
    ),
    Term(
        "severity",
        "severity",
        phrases(
            "severity, sev, gravity, gravité, sévérité, bedeutung, schwere, severidad, gravedad, severidade, "
            "gravidade, gravità, ernst, alvorlighet, alvorlighetsgrad"
        ),
        phrases("s, g, b, sv, sr"),
        Content.RATING,
        letter="s",
    ),
    Term(
        "occurrence",
        "occurrence",
        phrases(
            "occurrence, occurance, occ, occur, likelihood, likeliness, probability, prob, frequency, freq, fréquence, "
            "probabilité, auftreten, auftretenswahrscheinlichkeit, ocurrencia, frecuencia, probabilidad, ocorrência, "
            "probabilidade, probabilità, frequenza, kans, sannsynlighet, hyppighet"
        ),
        phrases("o, l, p, f, a, oc"),
        Content.RATING,
        letter="o",
    ),
    Term(
        "detection",
        "detection",
        phrases(
            "detection, det, detect, detec, detectability, likelihood of detection, probability of detection, "
            "probabilité de détection, détectabilité, entdeckung, entdeckungswahrscheinlichkeit, detección, detecção, "
            "deteção, rilevabilità, detectie, oppdagelse, deteksjon"
        ),
        phrases("d, e, nd, dt"),
        Content.RATING,
        letter="d",
        otherwise="controls",
    ),
    Term(
        "action",
        "action",
        phrases(
            "action, recommendation, recommended, suggested, proposed, "
            "additional control, countermeasure, risk reducing measure, recommandation, maßnahme, "
            "maßnahmen, abstellmaßnahme, abstellmaßnahmen, acción, acciones, ação, ações, azione, azioni, actie, tiltak"
        ),
        several=True,
    ),
    Term(
        "controls",
        "controls",
        phrases(
            "control, safeguard, barrier, compensating provision, detection method, method of detection, "
            "detection measure, failure measure, detection means, prevention, existing measure, current measure, "
            "existing mitigation, current mitigation, contrôle, moyen de détection, vermeidungsmaßnahme, "
            "vermeidungsmaßnahmen, entdeckungsmaßnahme, entdeckungsmaßnahmen, controles, controlli, barriere"
        ),
        phrases("protection, mitigation, mitigation measure, preventive measure, maintenance strategy"),
        several=True,
    ),
    Term(
        "cause",
        "cause",
        phrases(
            "cause, failure cause, mechanism, ursache, ursachen, fehlerursache, fehlerursachen, causa, oorzaak, årsak, "
            "feilårsak"
        ),
        phrases("threat, reason"),
        several=True,
    ),
    Term(
        "effect",
        "effect",
        phrases(
            "effect, failure effect, consequence, effet, folge, folgen, fehlerfolge, fehlerfolgen, auswirkung, "
            "auswirkungen, efecto, efeito, effetto, effetti, gevolg, konsekvens, effekt, feileffekt"
        ),
        phrases("impact, failure impact"),
        several=True,
        otherwise="severity",
    ),
    Term(
        "failure_mode",
        "failure mode",
        phrases(
            "failure mode, mode of failure, fault mode, failure type, type of failure, mode de défaillance, fehlerart, "
            "fehlermodus, ausfallart, modo de fallo, modo de falla, modo de falha, modo di guasto, faalwijze, "
            "feilmodus, feilmode, sviktmodus"
        ),
        phrases(
            "failure, failure description, mode, problem, fault, defect, what can go wrong, défaillance, fehler, "
            "fallo, falla, falha, feil"
        ),
    ),
    Term(
        "function",
        "function",
        phrases("function, fonction, funktion, función, função, funzione, functie, funksjon"),
        phrases("purpose, requirement"),
    ),
    Term(
        "item",
        "item",
        phrases(
            "item, component, equipment, process step, part name, composant, élément, équipement, bauteil, komponente, "
            "systemelement, prozessschritt, componente, equipo, equipamento, onderdeel, komponent, utstyr"
        ),
        phrases("part, unit, step, process, operation, system, subsystem, asset, assembly, device, module, enhet"),
    ),
)


def _is_fmea(fields: Collection[str], beside_rival: bool) -> bool:
    ratings = sum(rating in fields for rating in RATINGS)
    story = sum(field in fields for field in ("effect", "cause"))
    if "failure_mode" in fields:
        return story > 0 or ratings > 1
    return not beside_rival and ratings == 3 and story > 0 and story + ("item" in fields) > 1


FMEA_VOCABULARY = Vocabulary(
    terms=_TERMS,
    recognises=_is_fmea,
    rivals=phrases("deviation, guide word, guideword, hazop, hazid, leitwort, abweichung, mot guide, avvik, ledeord"),
    unrelated=phrases(
        "id, no, nr, n, number, code, ref, reference, status, taken, completed, class, category, comment, remark, "
        "rate, ratio, cost, criteria, justification, rationale, priority, analysis, getroffene"
    ),
    revised_marks=phrases(
        "revised, rev, new, after, post, residual, final, result, resulting, mitigated, après, résiduel, résiduelle, "
        "nouvelle, neu, nach, verbesserter, nuevo, nueva, revisado, etter, ny"
    ),
    rating_fillers=phrases("rating, ranking, rank, score, index, value, level, number, initial, before, pre, current"),
    highest_rating=WORST_RATING,
    parents=("item", "function", "failure_mode", "effect", "cause"),
    keys=("failure_mode", "effect", "cause"),
)
