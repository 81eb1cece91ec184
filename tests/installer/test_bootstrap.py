import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from installer import bootstrap
from installer.bootstrap import OFFSCREEN_LIBRARIES, X11_LIBRARIES, SetupError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX users and scripts")
ABSENT = {"libabsent.so.1": "libabsent1"}


class Machine:
    """Stands in for venv, pip and apt-get, and notes which were run."""

    def __init__(self):
        self.steps = []
        self.outcomes = {}

    def __call__(self, command, folder=None):
        if "venv" in command:
            step, environment = "venv", Path(command[-1])
            shutil.rmtree(environment, ignore_errors=True)
            python = bootstrap._program(environment.parent, "python")
            python.parent.mkdir(parents=True)
            python.touch()
        elif "pip" in command:
            step = f"pip {command[-1]}"
        elif command[0] == "apt-get":
            step = " ".join(word for word in command if not word.startswith("-"))
        else:
            return True
        self.steps.append(step)
        outcome = self.outcomes.pop(step, True)
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome

    def set_up(self, root, with_tests=False):
        self.steps = []
        bootstrap.ensure_environment(root, with_tests=with_tests)
        return self.steps


@pytest.fixture
def machine(monkeypatch):
    machine = Machine()
    monkeypatch.setattr(bootstrap, "_succeeds", machine)
    monkeypatch.setattr(bootstrap.importlib.util, "find_spec", lambda name: object())
    return machine


@pytest.fixture
def root(tmp_path):
    root = tmp_path / "Risiko på sokkelen"
    shutil.copytree(bootstrap.ROOT / "installer", root / "installer")
    (root / "pyproject.toml").write_text("[project]")
    return root


def pretend(monkeypatch, user, manager):
    monkeypatch.setattr(os, "geteuid", lambda: user)
    monkeypatch.setattr(shutil, "which", lambda name: name == manager)


def test_installs_once_and_adds_the_test_extra_once(machine, root):
    assert machine.set_up(root) == ["venv", "pip ."]
    assert machine.set_up(root) == []
    assert machine.set_up(root, with_tests=True) == ["pip .[test]"]
    assert machine.set_up(root, with_tests=True) == []
    assert machine.set_up(root) == []


def test_a_changed_pyproject_is_installed_into_the_same_environment(machine, root):
    machine.set_up(root)
    (root / "pyproject.toml").write_text("[project]\ndependencies = []")
    assert machine.set_up(root) == ["pip ."]


@pytest.mark.parametrize(("outcome", "raised"), [(KeyboardInterrupt(), KeyboardInterrupt), (False, SetupError)])
def test_an_unfinished_install_starts_afresh(machine, root, outcome, raised):
    machine.outcomes["pip ."] = outcome
    with pytest.raises(raised):
        machine.set_up(root)
    assert machine.set_up(root) == ["venv", "pip ."]


def test_a_moved_project_gets_a_new_environment(machine, root):
    machine.set_up(root)
    assert machine.set_up(root.rename(root.with_name("moved"))) == ["venv", "pip ."]


def test_an_environment_that_lost_its_python_is_made_again(machine, root):
    machine.set_up(root)
    bootstrap._program(root, "python").unlink()
    assert machine.set_up(root) == ["venv", "pip ."]


def test_an_environment_made_by_hand_is_kept(machine, root):
    machine(["python", "-m", "venv", root / ".venv"])
    assert machine.set_up(root) == ["pip ."]


@pytest.mark.parametrize(
    ("arguments", "variables", "libraries"),
    [
        ([], {}, OFFSCREEN_LIBRARIES | X11_LIBRARIES),
        (["run.orisk"], {}, OFFSCREEN_LIBRARIES | X11_LIBRARIES),
        ([], {"QT_QPA_PLATFORM": "offscreen"}, OFFSCREEN_LIBRARIES),
        ([], {"WAYLAND_DISPLAY": "wayland-0"}, OFFSCREEN_LIBRARIES),
        *(([command, "a.orisk"], {}, {}) for command in ("run", "import", "export", "example", "--help")),
    ],
)
def test_only_the_window_needs_qt_libraries(arguments, variables, libraries):
    assert bootstrap.libraries_for(arguments, variables) == libraries


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's C library")
def test_root_installs_only_what_is_missing_even_if_the_update_fails(machine, monkeypatch):
    pretend(monkeypatch, 0, "apt-get")
    machine.outcomes["apt-get update"] = False
    bootstrap.ensure_libraries({"libc.so.6": "libc6"})
    bootstrap.ensure_libraries({"libc.so.6": "libc6"} | ABSENT)
    assert machine.steps == ["apt-get update", "apt-get install libabsent1"]


@posix_only
@pytest.mark.parametrize(
    ("user", "manager", "line"),
    [
        (1000, "apt-get", "sudo apt-get update && sudo apt-get install -y --no-install-recommends libabsent1"),
        (1000, "dnf", "sudo dnf install -y 'libabsent.so.1()(64bit)'"),
        (0, "dnf", "dnf install -y 'libabsent.so.1()(64bit)'"),
        (1000, "pacman", "sudo dnf install -y 'libabsent.so.1()(64bit)'"),
    ],
)
def test_others_are_given_the_line_to_type(machine, monkeypatch, user, manager, line):
    pretend(monkeypatch, user, manager)
    with pytest.raises(SetupError) as raised:
        bootstrap.ensure_libraries(ABSENT)
    assert str(raised.value).splitlines()[-1].strip() == line
    assert machine.steps == []


@posix_only
def test_a_failed_system_install_is_reported(machine, monkeypatch):
    pretend(monkeypatch, 0, "apt-get")
    machine.outcomes["apt-get install libabsent1"] = False
    with pytest.raises(SetupError, match=r"libabsent\.so\.1"):
        bootstrap.ensure_libraries(ABSENT)


@posix_only
def test_a_missing_venv_package_is_named(machine, monkeypatch, root):
    pretend(monkeypatch, 1000, "apt-get")
    monkeypatch.setattr(bootstrap.importlib.util, "find_spec", lambda name: None)
    with pytest.raises(SetupError, match=rf"apt-get install .* python3\.{sys.version_info.minor}-venv"):
        machine.set_up(root)


def test_set_up_keeps_off_standard_output(capfd):
    assert bootstrap._succeeds([sys.executable, "-c", "print('chatter')"])
    out, err = capfd.readouterr()
    assert (out, err.strip()) == ("", "chatter")


@posix_only
def test_start_passes_on_arguments_folder_and_exit_status(machine, root, tmp_path):
    machine.set_up(root)
    program = bootstrap._program(root, "offshore-risk")
    program.write_text('#!/bin/sh\nprintf \'["%s", "%s"]\' "$2" "$(pwd -P)"\nexit 7\n')
    program.chmod(0o755)
    command = [sys.executable, root / "installer" / "start.py", "run", "my study.orisk"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, json.loads(done.stdout), done.stderr) == (7, ["my study.orisk", str(tmp_path)], "")


@pytest.mark.parametrize("script", ["start.py", "test.py"])
def test_an_old_python_gets_a_plain_message(root, script):
    code = "import runpy, sys; sys.version_info = (3, 9); runpy.run_path(sys.argv[1], run_name='__main__')"
    command = [sys.executable, "-c", code, root / "installer" / script]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith("Offshore Risk needs Python 3.11 or newer.")
