"""What the window remembers from one start to the next."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

APPLICATION = "Offshore Risk"
_RECENT_KEPT = 8


class Preferences:
    def __init__(self, file: Path | None = None) -> None:
        ini = QSettings.Format.IniFormat
        user = QSettings.Scope.UserScope
        self._settings = QSettings(str(file), ini) if file else QSettings(ini, user, "offshore-risk", "window")

    @property
    def theme(self) -> str:
        theme = self._settings.value("theme")
        return theme if theme in ("light", "dark") else "system"

    @theme.setter
    def theme(self, name: str) -> None:
        self._settings.setValue("theme", name)

    @property
    def folder(self) -> Path:
        """Where file dialogs begin."""
        return Path(str(self._settings.value("folder", str(Path.home()))))

    @folder.setter
    def folder(self, folder: Path) -> None:
        self._settings.setValue("folder", str(folder.absolute()))

    @property
    def recent(self) -> list[Path]:
        stored = self._settings.value("recent") or []
        # QSettings reads a list of one back as its only item.
        return [Path(str(entry)) for entry in (stored if isinstance(stored, list) else [stored])]

    def remember(self, path: Path) -> None:
        path = path.absolute()
        self._set_recent([path, *(other for other in self.recent if other != path)])
        self.folder = path.parent

    def forget(self, path: Path) -> None:
        self._set_recent([other for other in self.recent if other != path.absolute()])

    def _set_recent(self, paths: list[Path]) -> None:
        self._settings.setValue("recent", [str(path) for path in paths[:_RECENT_KEPT]])

    def layout(self, key: str) -> QByteArray:
        stored = self._settings.value(f"layout/{key}")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def set_layout(self, key: str, state: QByteArray) -> None:
        self._settings.setValue(f"layout/{key}", state)
        self._settings.sync()
