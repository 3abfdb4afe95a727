"""The validation cases: expected values, sound dimensions, and the trace equal to the batch, for all rules."""

from functools import cache
from pathlib import Path

import pytest

import esquadro
from esquadro._plugins import plugins
from esquadro.io._model_file import assemble, read_tree
from esquadro.testing import assert_case, assert_traces

CASES = Path(__file__).parent / "cases"
MODELS = sorted(CASES.with_name("models").glob("*.toml"))
# Rules that have no verdict but `not_checked`.
GUARDS = {
    "service_cases", "concentrated_force_cases", "other_forces", "shear_and_torsion", "fire_other_forces",
    "out_of_plane", "major_axis", "top_restraint", "melo:2018/buckling", "nbr14762:2010/torsion",
    "en1993-1-3:2006/torsion", "pinto-neto:2021/distortional_bending_z",
}  # fmt: skip
reached = {}


def rules_reached(result):
    """The rules that came to their verdict. One that two editions share counts once."""
    return {
        result.context._rule_of(result.context.member(member.id), check)
        for member in result.members
        for check in member.checks
        if check.status in ("pass", "fail") or {check.rule, f"{check.standard}/{check.rule}"} & GUARDS
    }


@cache
def checked(path):
    return esquadro.check(path)


@pytest.mark.parametrize("path", sorted(CASES.rglob("*.toml")), ids=lambda path: path.relative_to(CASES).as_posix())
def test_case(path):
    reached[path] = rules_reached(assert_case(path))


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_model_without_expected_values(path):
    assert not [str(check) for member in checked(path).members for check in member.checks if check.status == "error"]
    assert_traces(checked(path))


def test_the_cases_and_models_reach_every_bundled_rule():
    for path in set(CASES.rglob("*.toml")) - set(reached):  # another process ran them
        tree = {field: value for field, value in read_tree(path).items() if field not in ("expect", "designs")}
        reached[path] = rules_reached(esquadro.check(assemble(tree, path))) if tree.get("members") else set()
    found = set().union(*reached.values(), *(rules_reached(checked(path)) for path in MODELS))
    plugins().load()
    bundled = [(standard.id, rule) for standard in plugins().standards() for rule in standard.rules]
    left = [f"{id}/{r.name}" for id, r in bundled if r not in found and r.function.__module__.startswith("esquadro_p")]
    assert not left, f"add a member to tests/models for: {left}"
