import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.grid.driver import Grid


@pytest.fixture
def grid(qtbot):
    """Opens a grid on the given tasks."""

    def open_grid(*tasks, **options):
        opened = Grid(tasks, **options)
        qtbot.addWidget(opened.view)
        return opened

    yield open_grid
    QApplication.clipboard().clear()
