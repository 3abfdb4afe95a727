"""Finds and imports plugins, each only when a model needs it, and keeps a broken one from the others."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from importlib.metadata import EntryPoint, entry_points
from threading import RLock
from typing import TYPE_CHECKING, Any, TypeVar

import pluggy

from esquadro import hooks
from esquadro._errors import unknown

if TYPE_CHECKING:
    from esquadro.rules import Standard

_T = TypeVar("_T")


class BrokenPluginError(Exception):
    """The plugin that should provide something could not be used."""


class Plugins:
    """The installed plugins, and the types that the package itself brings."""

    def __init__(self) -> None:
        self._manager = pluggy.PluginManager("esquadro")
        self._manager.add_hookspecs(hooks)
        self._tried: set[str] = set()
        self._loading = RLock()
        self._answers: dict[object, list[Any]] = {}
        self.broken: dict[str, str] = {}
        self.built_in: list[type] = []

    @cached_property
    def _entries(self) -> list[EntryPoint]:
        return sorted(entry_points(group="esquadro"), key=lambda entry: (entry.name, entry.value))

    def register(self, plugin: object) -> None:
        if not self._manager.is_registered(plugin):
            try:
                self._manager.register(plugin)
            except Exception:
                if self._manager.is_registered(plugin):
                    self._manager.unregister(plugin)
                raise
            finally:
                self._answers.clear()

    def unregister(self, plugin: object) -> None:
        self._manager.unregister(plugin)
        self._answers.clear()

    def load(self, name: str | None = None) -> None:
        """Import the plugins whose entry point is called `name`, or all of them."""
        with self._loading:  # another thread must not take a plugin that is half loaded for a missing one
            for entry in self._entries:
                if name in (None, entry.name) and entry.value not in self._tried:
                    self._tried.add(entry.value)
                    try:
                        self.register(entry.load())
                    except Exception as error:
                        self._blame(entry.value, error)

    def modules(self, entry: str) -> list[str]:
        """The modules that the entry points called `entry` name."""
        return [point.module for point in self._entries if point.name == entry]

    def versions(self) -> list[tuple[str, str]]:
        """The other distributions that have plugins, with their versions."""
        installed = (entry.dist for entry in self._entries)
        return sorted({(dist.name, dist.version) for dist in installed if dist and dist.name != "esquadro"})

    def packages(self) -> set[str]:
        """The top-level packages of the plugins loaded so far."""
        return {getattr(plugin, "__name__", "").partition(".")[0] for plugin in self._manager.get_plugins()}

    def _blame(self, plugin: str, error: Exception) -> None:
        self.broken[plugin] = f"the plugin {plugin} is broken: {type(error).__name__}: {error}"

    def each(self, hook: str, **arguments: Any) -> Iterator[Any]:
        """Every loaded plugin's answer to a hook. One that raises is recorded and passed over."""
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            try:
                answer = implementation.function(*(arguments[name] for name in implementation.argnames))
                answer = list(answer) if isinstance(answer, Iterator) else answer
            except Exception as error:
                self._blame(implementation.plugin_name, error)
            else:
                if answer is not None:
                    yield answer

    def answers(self, hook: str, **arguments: str) -> list[Any]:
        """As `each`, remembered until another plugin is loaded."""
        key = (hook, *arguments.items())
        if key not in self._answers:
            self._answers[key] = list(self.each(hook, **arguments))
        return self._answers[key]

    def find(self, entry: str, look: Callable[[], _T | None]) -> _T | None:
        """What `look` finds among the loaded plugins, else with those called `entry`, else with all."""
        found = look()
        for name in (entry, None):
            if found is None:
                self.load(name)
                found = look()
        return found

    def standards(self) -> "list[Standard]":
        """The standards of the plugins loaded so far."""
        return list(dict.fromkeys(standard for answer in self.answers("esquadro_standards") for standard in answer))

    def standard(self, id: str) -> "Standard":
        """The standard `id`. Raises ValueError if no plugin claims it, and BrokenPluginError if its plugin fails."""
        name = id.partition(":")[0]
        self.load(name)
        for anywhere in (False, True):
            if anywhere:
                self.load()
            found = [standard for standard in self.standards() if standard.id == id]
            if len(found) > 1:
                raise BrokenPluginError(f"two plugins define {id}; uninstall one of them")
            if found:
                return found[0]
            for entry in self._entries:
                if entry.name == name and entry.value in self.broken:
                    raise BrokenPluginError(self.broken[entry.value])
        raise ValueError(self.unknown("standard", id, [standard.id for standard in self.standards()]))

    def types(self) -> list[type]:
        """The built-in types, and those of the plugins loaded so far."""
        return [*self.built_in, *(kind for answer in self.answers("esquadro_types") for kind in answer)]

    def unknown(self, what: str, name: object, known: list[str]) -> str:
        """The message for a name that no plugin provides; a broken plugin may be why."""
        return unknown(what, name, sorted(known)) + "".join(f" ({why})" for why in self.broken.values())


@cache
def plugins() -> Plugins:
    return Plugins()
