"""Drawings: a deck's deflection, moments and first mode in plan, and a ring's profile."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from esquadro.analysis import Floats
from esquadro.rules import Display, Figure
from esquadro_plugins.curved_decks.annular import Profile
from esquadro_plugins.curved_decks.plates import DeckOutcome

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def of_deck(outcome: DeckOutcome) -> Iterator[Figure]:
    """Each field is drawn for the combination in which it is largest; deflection for a quasi-permanent one, if any."""
    plate, names = outcome.plate, list(outcome.deck.combinations)
    if names:
        moments = plate.moments
        for title, fields, unit, among in (
            ("Deflection", plate.deflections, "mm", outcome.deck.in_limit_state("quasi_permanent") or names),
            ("Circumferential moment", moments[:, 0], "kN*m/m", names),
            ("Radial moment", moments[:, 1], "kN*m/m", names),
            ("Twisting moment", moments[:, 2], "kN*m/m", names),
        ):
            candidates = fields[outcome.cases(among)]
            worst = int(np.abs(candidates).max(axis=1).argmax())
            yield Figure(title, partial(_plan, outcome, candidates[worst], title, unit, among[worst]))
    if len(plate.modes):
        caption = f"{plate.frequencies[0]:.3g} Hz"
        yield Figure("First mode of vibration", partial(_plan, outcome, plate.modes[0], "Amplitude", "", caption))


def _plan(
    outcome: DeckOutcome, field: Floats, title: str, unit: str, caption: str, axes: "Axes", display: Display
) -> None:
    grid = outcome.grid
    places = display.scale(grid.mesh.nodes, "m")
    x, y, values = places[grid.nodes, 0], places[grid.nodes, 1], field[grid.nodes]
    values = display.scale(values, unit) if unit else values
    # The peaks at point supports would take all the colours, so the title gives them.
    reach = np.quantile(np.abs(values), 0.995) or 1
    filled = axes.contourf(x, y, np.clip(values, -reach, reach), 12, cmap="RdBu_r", vmin=-reach, vmax=reach)
    axes.figure.colorbar(filled, ax=axes, shrink=0.8, label=display.label(title, unit) if unit else display.say(title))
    for edge in (np.s_[:, 0], np.s_[:, -1], np.s_[0], np.s_[-1]):
        axes.plot(x[edge], y[edge], color="0.3", linewidth=0.6)
    for support in outcome.deck.supports:
        if support.at is None:
            axes.plot(*places[grid.nodes[:, grid.column(support.edge)]].T, color="black", linewidth=2)
    axes.plot(*places[outcome.bearings].T, "^", color="black", clip_on=False)
    for name, point in outcome.deck.points.items():
        at = places[grid.nodes[grid.row(point.at), grid.column(point.edge)]]
        axes.plot(*at, ".", color="black")
        axes.annotate(name, at, xytext=(4, 4), textcoords="offset points", parse_math=False)
    extremes = f": {values.min():.4g} … {values.max():.4g}" if unit else ""
    axes.set_title(caption + extremes, parse_math=False)
    axes.set(aspect="equal", xlabel=display.label("x", "m"), ylabel=display.label("y", "m"))


def of_ring(ring: Profile) -> Iterator[Figure]:
    def deflection(axes: "Axes", display: Display) -> None:
        axes.plot(display.scale(ring.r, "m"), display.scale(ring.w, "mm"))
        axes.invert_yaxis()
        axes.set(xlabel=display.label("Radius", "m"), ylabel=display.label("Deflection", "mm"))

    def moments(axes: "Axes", display: Display) -> None:
        for label, moment in (("Circumferential moment", ring.m_t), ("Radial moment", ring.m_r)):
            axes.plot(display.scale(ring.r, "m"), display.scale(moment, "kN*m/m"), label=display.say(label))
        axes.axhline(0, color="0.5", linewidth=0.6)
        axes.set(xlabel=display.label("Radius", "m"), ylabel=display.label("Moment", "kN*m/m"))
        axes.legend()

    yield Figure("Deflection", deflection)
    yield Figure("Moments across the ring", moments)
