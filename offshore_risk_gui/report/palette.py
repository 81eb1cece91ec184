"""The colours of a report on paper."""

from offshore_risk_gui.report.blocks import Tone

ACCENT = "#17405f"
RULE = "#b8c1ca"
HEADER_FILL = "#e3eaf0"
QUIET_INK = "#555e69"

TONE_FILLS = {Tone.GOOD: "#d9f0dc", Tone.CAUTION: "#ffefbf", Tone.BAD: "#fbd5d2", Tone.MUTED: "#ffffff"}
TONE_INKS = {Tone.GOOD: "#14532d", Tone.CAUTION: "#6b4a00", Tone.BAD: "#8f1710", Tone.MUTED: QUIET_INK}


def ink_on(colour: str) -> str:
    """Black or white, whichever has more contrast on a #rrggbb fill, by WCAG's relative luminance."""
    channels = [int(colour[start : start + 2], 16) / 255 for start in (1, 3, 5)]
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 else "#ffffff"
