import ast
import gc
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import QLabel, QToolButton, QToolTip

import offshore_risk_gui
from offshore_risk_gui.core.resources import resource
from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.ui.icons import icon
from offshore_risk_gui.ui.theme import apply_theme, is_dark, tone_colours

Role = QPalette.ColorRole
Group = QPalette.ColorGroup
ICONS = sorted(path.stem for path in resource("icons").glob("*.svg"))
GROUNDS = (Role.Window, Role.Base, Role.AlternateBase)
INKS = (Role.WindowText, Role.Text, Role.PlaceholderText, Role.Link, Role.LinkVisited, Role.BrightText)
TEXT_PAIRS = [
    *((ink, ground) for ink in INKS for ground in GROUNDS),
    (Role.ButtonText, Role.Button),
    (Role.HighlightedText, Role.Highlight),
    (Role.ToolTipText, Role.ToolTipBase),
]


@pytest.fixture
def app(qapp):
    yield qapp
    apply_theme(qapp, "light")


@pytest.fixture(params=["light", "dark"])
def palette(app, request):
    apply_theme(app, request.param)
    return app.palette()


def contrast(one, other):
    """The contrast ratio of WCAG 2."""

    def luminance(colour):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    low, high = sorted((luminance(one), luminance(other)))
    return (high + 0.05) / (low + 0.05)


def colours(pixmap):
    image = pixmap.toImage()
    return [image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())]


def test_contrast_of_known_colours():
    assert contrast(QColor("black"), QColor("white")) == pytest.approx(21)
    assert contrast(QColor("#767676"), QColor("white")) == pytest.approx(4.54, abs=0.005)


@pytest.mark.parametrize("group", [Group.Active, Group.Inactive])
def test_text_meets_wcag_aa(palette, group):
    assert [pair for pair in TEXT_PAIRS if contrast(*(palette.color(group, role) for role in pair)) < 4.5] == []


def test_tones_meet_wcag_aa_on_their_fill_and_on_the_page(palette):
    for tone in Tone:
        fill, ink = tone_colours(tone)
        assert min(contrast(ink, ground) for ground in (fill, *map(palette.color, GROUNDS))) >= 4.5, tone


def test_disabled_text_is_fainter_but_legible(palette):
    for ink, ground in [(Role.Text, Role.Base), (Role.WindowText, Role.Window), (Role.ButtonText, Role.Button)]:
        assert 3 <= contrast(palette.color(Group.Disabled, ink), palette.color(Group.Disabled, ground)) < 4.5


def test_tooltips_follow_the_theme(palette):
    assert QToolTip.palette().toolTipBase() == palette.toolTipBase()


@pytest.mark.parametrize(("name", "dark"), [("system", True), ("unheard of", True), ("light", False)])
def test_only_the_system_theme_follows_the_desktop(app, monkeypatch, name, dark):
    apply_theme(app, name)
    hints = app.styleHints()
    monkeypatch.setattr(hints, "colorScheme", lambda: Qt.ColorScheme.Dark)
    hints.colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    assert is_dark() == dark


def test_shown_icons_links_and_style_sheets_follow_a_change_of_theme(app, qtbot):
    button, link, styled = QToolButton(), QLabel("<h1><a href='x'>HH</a></h1>"), QLabel("<h1>HH</h1>")
    button.setIcon(icon("cancel"))
    styled.setStyleSheet("padding: 2px")
    for widget in (button, link, styled):
        qtbot.addWidget(widget)
        widget.show()
    for name in ("light", "dark", "light"):
        apply_theme(app, name)
        app.processEvents()
        for widget, role in [(button, Role.WindowText), (link, Role.Link), (styled, Role.WindowText)]:
            assert app.palette().color(role) in colours(widget.grab()), (name, role)


def test_selected_and_disabled_icons(palette):
    assert palette.color(Role.HighlightedText) in colours(icon("cancel").pixmap(24, QIcon.Mode.Selected))
    assert 60 < max(colour.alpha() for colour in colours(icon("add").pixmap(24, QIcon.Mode.Disabled))) < 180


def test_icons_are_drawn_at_the_screens_resolution(app):
    doubled = icon("open").pixmap(QSize(16, 16), 2.0)
    assert (doubled.width(), doubled.devicePixelRatio()) == (32, 2)
    assert colours(doubled) == colours(icon("open").pixmap(QSize(32, 32), 1.0))


def test_a_changed_copy_of_an_icon_still_draws(app):
    copy = QIcon(icon("add"))
    copy.addPixmap(QPixmap(4, 4))
    gc.collect()
    assert colours(copy.pixmap(16)) == colours(icon("add").pixmap(16))


def test_every_icon_draws_something(app):
    assert [name for name in ICONS if not any(colour.alpha() for colour in colours(icon(name).pixmap(16)))] == []


def icon_names(source):
    """Literal names in `icon(...)`, in `icon=` and `icon = `, and in an Action's fifth place."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case (
                ast.Call(func=ast.Name(id="icon"), args=[value])
                | ast.Call(func=ast.Name(id="Action"), args=[_, _, _, _, value, *_])
                | ast.keyword(arg="icon", value=value)
                | ast.Assign(targets=[ast.Name(id="icon")], value=value)
                | ast.AnnAssign(target=ast.Name(id="icon"), value=value)
            ):
                for choice in (value.body, value.orelse) if isinstance(value, ast.IfExp) else (value,):
                    if isinstance(choice, ast.Constant) and choice.value:
                        yield choice.value


def test_every_icon_named_in_the_source_exists():
    assert set(icon_names("icon('a' if x else 'b'); f(icon='c'); Action('i', 't', run, (), 'd')")) == set("abcd")
    package = Path(offshore_risk_gui.__file__).parent
    used = {name for path in package.rglob("*.py") for name in icon_names(path.read_text(encoding="utf-8"))}
    assert used - set(ICONS) == set()


def test_theme_and_icons_load_without_pydantic():
    code = "import sys, offshore_risk_gui.ui.theme, offshore_risk_gui.ui.icons; sys.exit('pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
