from types import ModuleType

import pytest

from esquadro._plugins import plugins
from esquadro.rules import hookimpl


@pytest.fixture
def install():
    """Registers standards as a plugin would, for one test."""
    modules = []

    def register(*standards):
        module = ModuleType(f"trial{len(modules)}")
        module.esquadro_standards = hookimpl(lambda: standards)
        modules.append(module)
        plugins().register(module)

    yield register
    for module in modules:
        plugins().unregister(module)
