import random

import pytest

from tests.ui.grid.driver import SpannedSheet, Task, TaskSheet

KEYS = [
    *("Up", "Down", "Left", "Right", "Tab", "Shift+Tab", "Return", "Escape", "F2", "Space", "Del", "a", "7", "c"),
    *("Shift+Down", "Shift+Up", "Shift+Right", "Ctrl+Down", "Ctrl+End", "PgUp", "PgDown", "Ctrl+A", "Shift+Space"),
    *("Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+D", "Ctrl+Return", "Ctrl+Shift+Return", "Ctrl+Shift+D", "Ctrl+Del", "Alt+Up"),
]


@pytest.mark.parametrize(("seed", "sheet"), [(1, TaskSheet), (2, TaskSheet), (3, SpannedSheet)])
def test_no_sequence_of_keys_changes_a_hidden_row(grid, seed, sheet):
    chance = random.Random(seed)
    tasks = [
        Task(tag=chance.choice("xy"), text=chance.choice(["kept", "hidden"]), rating=n % 10 + 1) for n in range(16)
    ]
    hidden = [task for task in tasks if task.text == "hidden"]
    g = grid(*tasks, sheet=sheet)
    g.filter("kept")
    for step in range(250):
        if step % 60 == 30:
            g.press("Escape")
            g.click_heading(chance.choice(["tag", "rating"]))
        elif g.host.history and chance.random() < 0.08:
            g.host.undo()
        else:
            g.press(chance.choice(KEYS))
        assert [task for task in g.host.analysis.tasks if task.text == "hidden"] == hidden
        assert len(g.shown()) == len(g.stored()) - len(hidden)
