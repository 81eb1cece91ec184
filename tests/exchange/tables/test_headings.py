import pytest

from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.fmea_vocabulary import FMEA_VOCABULARY
from offshore_risk_gui.exchange.tables.mapping import choose_scored, recognise

SHORT = {
    "mode": "failure_mode",
    "due": "due_date",
    "-": None,
    "S": "severity",
    "O": "occurrence",
    "D": "detection",
    "S'": "revised_severity",
    "O'": "revised_occurrence",
    "D'": "revised_detection",
    "rpn'": "revised_rpn",
}


def fields(*lines):
    rows = {n: {c: text for c, text in enumerate(line.split("|"), 1) if text} for n, line in enumerate(lines, 1)}
    return [
        [column.field for column in table.columns]
        for table in recognise(RawSheet("", rows), FMEA_VOCABULARY, choose_scored)
    ]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            [
                "Item / Function|Potential Failure Mode(s)|Potential Effect(s) of Failure|S\nE\nV|Class|"
                "Potential Cause(s)/Mechanism(s) of Failure|Occur|Current Design Controls Prevention|"
                "Current Design Controls Detection|Detec|R.P.N.|Recommended Action(s)|"
                "Responsibility & Target Completion Date|Actions Taken|Sev|Occ|Det|RPN"
            ],
            "item mode effect S - cause O controls controls D rpn action owner - S' O' D' rpn'",
        ),
        (
            ["Bauteil|Funktion|Möglicher Fehler|Fehlerfolgen|B|Fehlerursache|A|E|RPZ|Maßnahmen|Verantwortlich|Termin"],
            "item function mode effect S cause O D rpn action owner due",
        ),
        (
            ["Componente|Modo de falla|Efectos|Causas|Severidad|Ocurrencia|Detección|NPR"],
            "item mode effect cause S O D rpn",
        ),
        (["Utstyr|Feilmodus|Årsak|Konsekvens|Tiltak|Frist"], "item mode cause effect action due"),
        (["component_id|failure_modes|EFFECTS|Serverity|Occurance|Detectabilty"], "- mode effect S O D"),
        (
            ["Failure mode|Severity (1-10)|How often (O)|Likelihood of Detection|Risk Priority Number (S x O x D)"],
            "mode S O D rpn",
        ),
        (["Failure mode|New S|New O|New D|New RPN|S|O|D|RPN"], "mode S' O' D' rpn' S O D rpn"),
        (["Failure mode|S1|O1|D1|RPN1|S2|O2|D2|RPN2"], "mode S O D rpn S' O' D' rpn'"),
        (["Failure mode|Severity|Occurrence|Detection|Revised O|Revised RPN"], "mode S O D O' -"),
        (
            ["Mode|Effect|Failure rate|Probability|Occurrence (O)|S|D", "Leak|Fire|1e-6|0.01|3|4|5"],
            "mode effect - - O S D",
        ),
        (["Failure mode|Cause|Detection|S|O|D", "Leak|Wear|Weekly inspection|3|4|5"], "mode cause controls S O D"),
        (["Failure mode|Cause|Consequence|Likelihood", "Leak|Wear|4|2"], "mode cause S O"),
        (["Item|Component|Failure mode|Effect", "1|Pump|Leak|Fire"], "- item mode effect"),
        (
            ["Item|Failure mode|Failure effects|||Severity", "||Local|Next level|End|"],
            "item mode effect effect effect S",
        ),
        (["Item|Failure|||Ratings||", "|Mode|Cause|Effect|S|O|D"], "item mode cause effect S O D"),
        (["||Initial|||After actions||", "Failure mode|Effect|S|O|D|S|O|D"], "mode effect S O D S' O' D'"),
        (["Item:|Pump|Function:|Cooling", "Failure mode|Effect|Remarks|S|O|D"], "mode effect - S O D"),
        (["Process step|Failure mode|Process function|Severity of effect|O|D"], "item mode function S O D"),
        (["Failure mode|Effect|Frequency|S|O|D|Severity after action"], "mode effect - S O D S'"),
        (["Failure mode|Effect|Severity rating|Occurrence ranking|D rating|Action priority"], "mode effect S O D -"),
        (["Failure mode|Effect|Prevention action|Action owner|Action due date"], "mode effect action owner due"),
        (
            ["Failure mode|Effect|Current controls (D)|S|O|D", "Leak|Fire|High pressure alarm|1|2|3"],
            "mode effect controls S O D",
        ),
        (["Project|Alpha|Rev|B", "Failure mode|Effect|S|O|D"], "mode effect S O D"),
        (["Item|Failure mode|Effect|Cause", "Control|Failure|None|Fault"], "item mode effect cause"),
    ],
)
def test_headings_are_recognised(lines, expected):
    assert fields(*lines) == [[SHORT.get(word, word) for word in expected.split()]]


@pytest.mark.parametrize(
    "header",
    [
        "Node|Deviation|Cause|Consequence|Safeguards|S|L|Risk|Recommendation",
        "Guide word|Problem|Cause|Consequence|S|P|E",
        "Hazard|Cause|Consequence|Controls|Severity|Likelihood",
        "Effect|Criteria: severity of effect|Ranking",
        "Failure mode|RPN|Cumulative %",
    ],
)
def test_other_tables_are_not_taken_for_an_fmea(header):
    assert fields(header) == []
