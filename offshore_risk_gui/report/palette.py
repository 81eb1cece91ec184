"""The colours of a report on paper."""

from offshore_risk_gui.report.blocks import Tone

ACCENT = "#17405f"
RULE = "#b8c1ca"
HEADER_FILL = "#e3eaf0"
QUIET_INK = "#555e69"

TONE_FILLS = {Tone.GOOD: "#d9f0dc", Tone.CAUTION: "#ffefbf", Tone.BAD: "#fbd5d2", Tone.MUTED: "#ffffff"}
TONE_INKS = {Tone.GOOD: "#14532d", Tone.CAUTION: "#6b4a00", Tone.BAD: "#8f1710", Tone.MUTED: QUIET_INK}
