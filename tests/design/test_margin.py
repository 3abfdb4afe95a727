"""The parser of margins: against Python's own arithmetic, and fuzzed."""

import math
import random

import numpy as np
import pytest

from esquadro.design.reliability._margin import Margin
from esquadro.units._parse import Dimension

NUMBERS = dict.fromkeys(("x", "y", "θ_1"), Dimension())
MIXED = NUMBERS | {"R": Dimension(1, 1, -2), "L": Dimension(m=1)}
VALUES = {"x": 1.7, "y": 0.4, "θ_1": 2.5, "R": 3.0, "L": 2.0}


def formula(draw, depth):
    if not depth or draw.random() < 0.2:
        return draw.choice([*NUMBERS, "2.", ".5", "1.5e0", "3.0"])
    a, b = formula(draw, depth - 1), formula(draw, depth - 1)
    forms = [f"{a} {sign} {b}" for sign in ("+", "-", "*", "/", "**")] + [f"({a})", f"-{a}", f"+{a}"]
    return draw.choice(
        [*forms, f"{draw.choice(['sqrt', 'exp', 'log', 'abs'])}({a})", f"min({a}, {b})", f"max({a}, {b})"]
    )


def real(value):
    return value + 0.0 if isinstance(value, float) and math.isfinite(value) else math.sqrt(-1)


def test_precedence_is_that_of_python():
    draw, compared = random.Random(0), 0
    names = {"sqrt": math.sqrt, "exp": math.exp, "log": math.log, "abs": lambda value: abs(real(value))} | VALUES
    for text in (formula(draw, 4) for _ in range(1500)):
        try:
            expected = real(eval(text, names))
        except (ArithmeticError, ValueError, TypeError):
            continue
        assert math.isclose(Margin(text, NUMBERS)(VALUES), expected, rel_tol=1e-9, abs_tol=1e-12), text
        compared += 1
    assert compared > 1000


def test_any_text_is_a_formula_or_is_refused():
    draw, accepted = random.Random(1), 0
    pieces = [
        *MIXED,
        *"+-*/(),.^[]'\"_ \n\0;:=0919e²٣−",
        "**",
        "sqrt(",
        "min(",
        "log(",
        "1e308",
        "1e-999",
        "lambda",
        "\ud800",
    ]
    for _ in range(6000):
        text = list(formula(draw, 2)) if draw.random() < 0.5 else []
        for _ in range(draw.randint(1, 5)):
            text.insert(draw.randint(0, len(text)), draw.choice(pieces))
        try:
            margin = Margin("".join(text), MIXED)
        except ValueError:
            continue
        assert np.asarray(margin({name: np.full(2, value) for name, value in VALUES.items()})).dtype == float
        accepted += 1
    assert accepted > 100


@pytest.mark.parametrize("text", ["sqrt(R * R) - R", "max(R, 0) / L - R * L**-1", "(L**2)**(1 / 2) - L", "0 - R"])
def test_units_that_agree(text):
    assert np.isfinite(Margin(text, MIXED)(VALUES))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("R - L", "mixes N and m"),
        ("R - 1", "mixes"),
        ("exp(L)", "pure number"),
        ("L**x", "constant"),
        ("x - 5 kN", "takes no unit"),
        ("max(x, 1,5)", "decimal with a point"),
        ("x ^ 2", r"\*\*"),
        ("x.real", "cannot read"),
        ("open(x)", "unknown function"),
        ("9**9**9**9", "numbers alone"),
        ("(" * 900 + "x" + ")" * 900, "nested"),
        ("x+" * 5000, "longer"),
        ("", "ends where"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        Margin(text, MIXED)
