"""Sections 4.4 and 4.5: what a compressed web loses. Levels run from its more compressed edge."""

from math import pi
from typing import NamedTuple

import numpy as np

from esquadro.rules import Calc, Value, View, clip, maximum, minimum, named, raw, sqrt, where
from esquadro_plugins.en1993.buckling import reduction
from esquadro_plugins.en1993.plates import (
    compressed_width,
    first_share,
    internal_factor,
    internal_rho,
    plate_slenderness,
)
from esquadro_plugins.en1993_1_5 import annex_a
from esquadro_plugins.en1993_1_5.annex_a import Column
from esquadro_plugins.en1993_1_5.standard import euler_stress
from esquadro_plugins.steel.reduced import Strip, built_of, sum_of

_GIVEN = "the given `sigma_cr_p` serves in every row, whatever its stress ratio and sign"


class _Flat(NamedTuple):
    level: Value
    h: Value
    t: Value


class _Subpanel(NamedTuple):
    """`near` and `far` are the gross shares of its compressed width, from its `start` on."""

    start: Value
    b: Value
    near: Value
    far: Value
    k_sigma: Value
    rho: Value
    is_compressed: Value

    def hole(self, t: Value, rho: Value) -> Strip:
        width = where(self.is_compressed, (1 - rho) * (self.near + self.far), 0)
        return Strip(t * width, where(self.is_compressed, self.start + rho * self.near + width / 2, 0), width)


class Web:
    """The web under a stress ratio `psi`, compressed the more at its top where `from_top`."""

    def __init__(self, member: View, calc: Calc, psi: Value, from_top: Value) -> None:
        self.member, self.calc, self.psi = member, calc, psi
        given = list(member.stiffeners)
        self.flats = [
            _Flat(
                named(f"y_sl_{i}", where(from_top, down.position, member.h_w - up.position), "mm"),
                named(f"h_sl_{i}", where(from_top, down.h, up.h), "mm"),
                named(f"t_sl_{i}", where(from_top, down.t, up.t), "mm"),
            )
            for i, (down, up) in enumerate(zip(given, reversed(given), strict=True), 1)
        ]
        starts = [0, *(flat.level + flat.t / 2 for flat in self.flats)]
        ends = [*(flat.level - flat.t / 2 for flat in self.flats), member.h_w]
        self.panels = [self._subpanel(i, *edges) for i, edges in enumerate(zip(starts, ends, strict=True), 1)]
        # A stiffener is wholly in compression, and so a column, if the subpanel after it starts in compression.
        self.is_column = [panel.is_compressed for panel in self.panels[1:]]

    def stress(self, level: Value) -> Value:
        """As a share of that at the edge."""
        return 1 - (1 - self.psi) * level / self.member.h_w

    def _subpanel(self, i: int, start: Value, end: Value) -> _Subpanel:
        member, calc = self.member, self.calc
        is_compressed = named(f"is_compressed_{i}", self.stress(start) > 0)
        with calc.when(is_compressed):
            b = calc.let(f"b_{i}", end - start, "mm")
            psi = calc.let(f"psi_{i}", self.psi if not self.flats else self.stress(end) / self.stress(start))
            k_sigma = calc.let(f"k_sigma_{i}", internal_factor(psi), clause="table 4.1")
            slenderness = calc.let(f"lambda_p_{i}", plate_slenderness(b / member.t, member.epsilon, k_sigma))
            rho = calc.let(f"rho_{i}", internal_rho(slenderness, psi), clause="4.4(2)")
            b_c = calc.let(f"b_c_{i}", compressed_width(b, psi), "mm")
            near = calc.let(f"b_near_{i}", first_share(psi) * b_c, "mm")
        return _Subpanel(start, b, near, b_c - near, k_sigma, rho, is_compressed)

    def losses(self) -> list[Strip]:
        """The holes in the subpanels, and what plate-like and column-like buckling take from the rest."""
        calc, t = self.calc, self.member.t
        calc.let("rho_loc", minimum(*(where(panel.is_compressed, panel.rho, 1) for panel in self.panels)))
        has_column = self.is_column[0] if self.flats else np.False_
        with calc.when(~has_column):
            alone = self._unstiffened()
        if not np.any(raw(has_column)):
            return [self.panels[0].hole(t, alone)]
        with calc.when(has_column):
            rho_c = self._stiffened()
        first = where(has_column, self.panels[0].rho, alone)
        losses = [self.panels[0].hole(t, first), *(panel.hole(t, panel.rho) for panel in self.panels[1:])]
        for i, flat in enumerate(self.flats):
            lost = where(self.is_column[i], 1 - rho_c, 0)
            before, after = (where(self.is_column[i], share, 0) for share in self._effective_shares(i))
            width = before + flat.t + after
            losses.append(Strip(lost * t * width, flat.level + (after - before) / 2, width))
            losses.append(Strip(lost * flat.h * flat.t, flat.level, flat.t))
        return losses

    def _effective_shares(self, i: int) -> tuple[Value, Value]:
        before, after = self.panels[i], self.panels[i + 1]
        return before.rho * before.far, after.rho * after.near

    def _interpolate(self, rho_p: Value, sigma_cr_p: Value, sigma_cr_c: Value, beta: Value, alpha_e: Value) -> Value:
        """4.5.3 and 4.5.4: between column-like and plate-like buckling."""
        calc = self.calc
        sigma_cr_c = calc.let("sigma_cr_c", sigma_cr_c, "MPa", clause="4.5.3")
        lambda_c = calc.let("lambda_c", sqrt(beta * self.member.fy / sigma_cr_c), clause="4.5.3(4)")
        chi_c = calc.let("chi_c", reduction(lambda_c, calc.let("alpha_e", alpha_e)), clause="4.5.3(5)")
        xi = calc.let("xi", clip(sigma_cr_p / sigma_cr_c - 1, 0, 1), clause="4.5.4")
        return calc.let("rho_c", (rho_p - chi_c) * xi * (2 - xi) + chi_c, clause="4.5.4")

    def _unstiffened(self) -> Value:
        member, calc, panel = self.member, self.calc, self.panels[0]
        # On a stiffened web the given stress is the whole plate's, and says nothing of a subpanel.
        given = None if self.flats else member.sigma_cr_p
        if member.sigma_cr_p is not None:
            calc.note("no stiffener is compressed, so the given `sigma_cr_p` is not used" if self.flats else _GIVEN)
        sigma_cr_p = panel.k_sigma * euler_stress(member, panel.b) if given is None else given
        sigma_cr_p = calc.let("sigma_cr_p", sigma_cr_p, "MPa")
        lambda_p = calc.let("lambda_p", sqrt(member.fy / sigma_cr_p))
        psi = self.stress(panel.b)
        rho_p = calc.let("rho_p", panel.rho if given is None else internal_rho(lambda_p, psi))
        return self._interpolate(rho_p, sigma_cr_p, euler_stress(member, member.length), 1, 0.21)

    def _column(self, i: int) -> tuple[Column, Value, Value]:
        """With its effective area, and its centroid's distance from the plate's mid-plane."""
        calc, t, flat, n = self.calc, self.member.t, self.flats[i], i + 1
        with calc.when(self.is_column[i]):
            plate = calc.let(f"b_sl_{n}", self.panels[i].far + flat.t + self.panels[i + 1].near, "mm")
            A = calc.let(f"A_sl_{n}", plate * t + flat.h * flat.t, "mm**2")
            whole = built_of([Strip(plate * t, 0, t), Strip(flat.h * flat.t, (t + flat.h) / 2, flat.h)], f"column_{n}")
            I = calc.let(f"I_sl_{n}", whole.I, "cm**4")
            A_eff = calc.let(
                f"A_sl_eff_{n}", (sum_of(self._effective_shares(i)) + flat.t) * t + flat.h * flat.t, "mm**2"
            )
        return Column(flat.level, named(f"psi_sl_{n}", self.stress(flat.level)), A, I), A_eff, whole.centroid

    def _critical_stress(self, columns: list[Column]) -> Value:
        member, calc = self.member, self.calc
        if member.sigma_cr_p is not None:
            calc.note(_GIVEN)
            return member.sigma_cr_p
        count = named("columns", sum_of([where(is_column, 1, 0) for is_column in self.is_column]))
        with calc.when(count == 1):
            found = annex_a.one_column(member, calc, columns[0])
        if len(columns) > 1:
            with calc.when(count == 2):
                found = where(count == 2, annex_a.two_columns(member, calc, *columns[:2]), found)
        if len(columns) > 2:
            with calc.when(count > 2):
                found = where(count > 2, annex_a.orthotropic(member, calc, self.psi), found)
        return found

    def _stiffened(self) -> Value:
        member, calc = self.member, self.calc
        columns, effective, centroids = zip(*map(self._column, range(len(self.flats))), strict=True)

        def over_columns(areas: tuple[Value, ...]) -> Value:
            return sum_of([where(is_column, A, 0) for is_column, A in zip(self.is_column, areas, strict=True)])

        A_c_eff_loc = calc.let("A_c_eff_loc", over_columns(effective), "mm**2", clause="4.5.1(4)")
        beta = calc.let("beta_A_c", A_c_eff_loc / over_columns(tuple(column.A for column in columns)), clause="4.5.2")
        sigma_cr_p = calc.let("sigma_cr_p", self._critical_stress(list(columns)), "MPa")
        lambda_p = calc.let("lambda_p", sqrt(beta * member.fy / sigma_cr_p), clause="4.5.2")
        rho_p = calc.let("rho_p", internal_rho(lambda_p, self.psi), clause="4.5.2")
        sigma_cr_c, beta_c, e, i = self._as_strut(0, columns[0], effective[0], centroids[0])
        # The standard takes the first column for them all, which a weaker flat further on would belie.
        for n, flat in enumerate(self.flats[1:], 1):
            is_smaller = (flat.h < 0.99 * self.flats[0].h) | (flat.t < 0.99 * self.flats[0].t)
            if np.any(raw(is_smaller & self.is_column[n])):
                other = self._as_strut(n, columns[n], effective[n], centroids[n])
                governs = named(f"column_{n + 1}_governs", is_smaller & self.is_column[n] & (other[0] < sigma_cr_c))
                pairs = zip(other, (sigma_cr_c, beta_c, e, i), strict=True)
                sigma_cr_c, beta_c, e, i = (where(governs, *pair) for pair in pairs)
        return self._interpolate(rho_p, sigma_cr_p, sigma_cr_c, beta_c, 0.49 + 0.09 * calc.let("e", e, "mm") / i)

    def _as_strut(self, n: int, column: Column, A_eff: Value, centroid: Value) -> tuple[Value, Value, Value, Value]:
        """4.5.3: a column's critical stress at the edge, effective share, eccentricity and radius of gyration."""
        member = self.member
        sigma_cr_c = pi**2 * member.E * column.I / (column.A * member.length**2) / column.stress
        e = maximum(centroid, (member.t + self.flats[n].h) / 2 - centroid)
        return sigma_cr_c, A_eff / column.A, e, sqrt(column.I / column.A)
