"""Every validation case: its expected values, sound dimensions, and the trace equal to the batch."""

from pathlib import Path

import pytest

from esquadro.testing import assert_case

CASES = Path(__file__).parent / "cases"


@pytest.mark.parametrize("path", sorted(CASES.rglob("*.toml")), ids=lambda path: path.relative_to(CASES).as_posix())
def test_case(path):
    assert_case(path)
