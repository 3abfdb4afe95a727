"""Points an editable install at the plugins' sources. No wheel carries this file.

maturin copies `plugins/purelib` into the environment, also for an editable install. That copy is a
namespace package, so this module wins over it and edits to a plugin take effect at once.
"""

from pathlib import Path

__path__ = [str(Path(__file__).parents[1] / "plugins" / "purelib" / "esquadro_plugins")]
