"""The spectra against the period."""

from typing import TYPE_CHECKING, Any

import numpy as np

from esquadro.rules import Display
from esquadro_plugins.en1998.spectrum import SeismicSpectrum, Spectrum, damping_correction

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _periods(spectrum: Spectrum) -> Any:
    return np.union1d(np.linspace(0, 4, 201), np.minimum([spectrum.TB, spectrum.TC, spectrum.TD], 4))


def _finish(site: SeismicSpectrum, axes: "Axes", display: Display, what: str, unit: str) -> None:
    if site.period is not None:
        axes.axvline(display.scale(site.period, "s"), color="grey", linestyle="dashed", linewidth=0.8)
    axes.set(xlabel=display.label("period", "s"), ylabel=display.label(what, unit), xlim=(0, None), ylim=(0, None))
    axes.legend(fontsize=8)


def draw_accelerations(site: SeismicSpectrum, spectrum: Spectrum, axes: "Axes", display: Display) -> None:
    T = _periods(spectrum)
    curves = {f"Se, ξ = {site.xi:.3g}": spectrum.Se(T, damping_correction(site.xi))}
    if site.q is not None:
        curves[f"Sd, q = {site.q:.3g}"] = spectrum.Sd(T, site.q)
    for label, values in curves.items():
        axes.plot(display.scale(T, "s"), display.scale(values, "m/s**2"), label=label)
    _finish(site, axes, display, "acceleration", "m/s**2")


def draw_displacements(site: SeismicSpectrum, spectrum: Spectrum, axes: "Axes", display: Display) -> None:
    T = _periods(spectrum)
    values = spectrum.SDe(T, damping_correction(site.xi))
    axes.plot(display.scale(T, "s"), display.scale(values, "mm"), label=f"SDe, ξ = {site.xi:.3g}")
    _finish(site, axes, display, "displacement", "mm")
