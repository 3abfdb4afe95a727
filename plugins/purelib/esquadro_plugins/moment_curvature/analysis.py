"""The analysis: a resistance curve, a deformation curve, and the secant between them."""

from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro.analysis import Floats
from esquadro.analysis import section as core
from esquadro.model import Analysis, Name, Named, RCSection, Record, Rectangle, Solid, refuse
from esquadro.rules import Calc, Context, Value, View, raw, total
from esquadro.units import Curvature, Force, Moment, Ratio, Within
from esquadro_plugins.concrete import laws
from esquadro_plugins.moment_curvature.curve import Curve, Laws, Point
from esquadro_plugins.moment_curvature.estimates import Column, Estimate, report_estimate

_POINTS = 100


class Stiffness(NamedTuple):
    """The outcome, in SI. Each curve is a pair of curvatures and moments."""

    M_Rd: float
    curvature_sec: float
    EI_sec: float
    stiffness_factor: float
    resistance: tuple[Floats, Floats]
    deformation: tuple[Floats, Floats]


class CurvePoint(Record):
    """A point of the deformation curve, by its `curvature` or by its moment `M`."""

    curvature: Annotated[Curvature, Within("-10 1/m", "10 1/m")] | None = None
    M: Moment | None = None

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if (self.curvature is None) == (self.M is None):
            raise refuse("M", "give either `curvature` or `M`")
        return self


class MomentCurvature(Analysis):
    """The M-N-1/r curves of a reinforced, prestressed or topped section, and its secant stiffness."""

    type: Literal["moment_curvature"] = "moment_curvature"
    section: Named[Solid]
    N: Force = Force(0)
    direction: Literal["My", "-My", "Mz", "-Mz"] = "My"
    gamma_f3: Annotated[Ratio, Within(1, 2)] | None = None
    creep: Annotated[Ratio, Within(0, 10)] = Ratio(0)
    creep_method: Literal["stress_strain", "curvature"] = "stress_strain"
    M_stage1: Moment | None = None
    points: dict[Name, CurvePoint] = Field(default_factory=dict, max_length=1000)
    estimates: tuple[Estimate, ...] = ()
    slenderness: Annotated[Ratio, Within(0, 200)] | None = None
    beta_d: Annotated[Ratio, Within(0, 1)] = Ratio(0)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.section.concrete is None:
            raise refuse("section", "has no `concrete`; name its grade")
        if self.M_stage1 is not None and self.section.topping is None:
            raise refuse("M_stage1", "has no meaning without a `topping`")
        for name in self.points:
            if name in ("resistance", "deformation") or "." in name:
                raise refuse(f"points.{name}", "a point's name has no dot, and is not that of a curve")
        return self

    def run(self, context: Context, calc: Calc) -> Stiffness:
        standard = calc.needs(context.standard_for(self, "curve_concrete"), "no concrete standard is named")
        return _Run(self, standard, context, calc).report()


def _single(value: Value) -> float:
    return float(np.ravel(raw(value))[0])


class _Run:
    def __init__(self, task: MomentCurvature, standard: str, context: Context, calc: Calc) -> None:
        self.task, self.calc, self.section = task, calc, task.section
        section: Any = task.section
        self.view = context.view(task, standard, calc)
        # One kind of creep acts in the concrete's law, the other on the finished curve.
        self.stretch = float(task.creep) if task.creep_method == "curvature" else 0.0
        in_law = {"creep": task.creep - self.stretch, "M_stage1": None}
        self.concretes = [context.view(task.replace(**in_law), standard)]
        if topping := section.topping:
            alone = Rectangle(b=topping.b, h=topping.h, concrete=topping.concrete)
            self.concretes.append(context.view(task.replace(section=alone, **in_law), standard))
        for concrete in (section.concrete, *([topping.concrete] if topping else [])):
            self._needs_known_materials(concrete, standard, context)

    def _needs_known_materials(self, concrete: Any, standard: str, context: Context) -> None:
        """The standard states its range for members, so it is asked about one of these materials."""
        bar, rebar = {"y": "0 m", "z": "0 m", "diameter": "20 mm"}, self.section.rebar or {"fyk": "500 MPa"}
        section = Rectangle.from_data({"b": "1 m", "h": "1 m", "concrete": concrete, "rebar": rebar, "bars": [bar]})
        member = RCSection.from_data({"id": " ", "section": section, "forces": [{}]})
        for check in context.check([member], standards=[standard], rules=["bending_axial"])[0].checks:
            self.calc.applies_if(check.status != "not_checked", check.reason or "")

    def _curve(self, concretes: list[core.Law], divisor: float) -> Curve:
        task, base, section = self.task, self.concretes[0], self.concretes[0].section
        bars, strands = (
            laws.design_steel(base) if section.bars else None,
            base.curve_strand if section.strands else None,
        )
        materials = Laws(concretes[0], concretes[-1] if section.topping else None, bars, strands)
        M_stage1 = None if task.M_stage1 is None else task.M_stage1 / divisor
        curve = Curve(self.section, materials, task.direction, task.N / divisor, M_stage1)
        self.calc.errs_if(not curve.has_stage1, "the base section does not carry `M_stage1`")
        self._needs(curve.end(), "N exceeds what the section can carry")
        return curve

    def _needs(self, point: Point, reason: str) -> Point:
        self.calc.errs_if(bool(np.isnan(point.M)), "the section solver did not converge")
        self.calc.errs_if(not np.isfinite(point.curvature), reason)
        return point

    def report(self) -> Stiffness:
        calc, view = self.calc, self.view
        calc.note(
            "a curve takes the parabola, not the rectangular block", when=view.parameters.stress_block == "rectangular"
        )
        design_laws = [
            laws.law(core.ParabolaRectangle, c.sigma_cd, c.eps_c2, c.eps_cu, c.n_parabola) for c in self.concretes
        ]
        resisting = self._curve(design_laws, 1.0)
        end = resisting.end()
        M_Rd = calc.let("M_Rd", float(end.M), "kN*m")
        calc.let("curvature_u", float(end.curvature), "1/m")
        calc.errs_if(bool(end.M <= 0), "at this N the section resists no moment in this direction")
        is_skew = bool(abs(end.M_across) > 0.01 * end.M)
        calc.note(
            "the neutral axis is held parallel to the moment's axis, which takes a moment about the other", is_skew
        )
        resistance = self._listed("resistance", resisting, 0.0)

        gamma_f3 = view.gamma_f3
        deforming = self._curve([concrete.curve_concrete for concrete in self.concretes], _single(gamma_f3))
        deformation = self._listed("deformation", deforming, self.stretch)
        M_sec = M_Rd / gamma_f3
        secant = deforming.at_moment(_single(M_sec))
        if not np.isfinite(secant.curvature) and deformation[1].max() < _single(M_sec):
            calc.note("the deformation curve does not reach the resisting moment, so the secant runs to its peak")
            curvature, M_sec = (float(values[deformation[1].argmax()]) for values in deformation)
        else:
            curvature = float(
                deforming.stretched(self._needs(secant, "the secant's point was not found"), self.stretch)
            )
        M_sec, curvature_sec = calc.let("M_sec", M_sec, "kN*m"), calc.let("curvature_sec", curvature, "1/m")
        calc.errs_if(curvature <= 0, "the section reaches its moment without curvature, so it has no secant")
        EI_sec = calc.let("EI_sec", M_sec / curvature_sec, "kN*m**2")
        factor = self._report_ratios(EI_sec, deforming)
        for name, point in self.task.points.items():
            self._report_point(name, point, deforming)
        return Stiffness(_single(M_Rd), curvature, _single(EI_sec), _single(factor), resistance, deformation)

    def _listed(self, name: str, curve: Curve, stretch: float) -> tuple[Floats, Floats]:
        """From no curvature, or from the camber at no moment, to the end. The early, steep part gets more points."""
        end, start = curve.end(), float(curve.at_moment(0).curvature)
        start = min(start, 0.0) if np.isfinite(start) else 0.0
        points = curve.at_curvature(start + (end.curvature - start) * np.linspace(0, 1, _POINTS)[:-1] ** 1.5)
        self.calc.errs_if(bool(np.isnan(points.M).any()), "the section solver did not converge")
        points = Point(
            *(np.append(values[np.isfinite(points.M)], last) for values, last in zip(points, end, strict=True))
        )
        curvatures = curve.stretched(points, stretch)
        self.calc.let(f"{name}.curvature", curvatures.tolist(), "1/m")
        self.calc.let(f"{name}.M", points.M.tolist(), "kN*m")
        return curvatures, points.M

    def _report_ratios(self, EI_sec: Value, curve: Curve) -> Value:
        calc, view, task = self.calc, self.view, self.task
        section, axis = view.section, task.direction[-1]
        EI_c, strength = view.Ec_frame * getattr(section, f"I{axis}"), section.A * view.fcd
        if len(self.concretes) > 1:
            EI_c, strength = self._with_topping(EI_c, strength, self.concretes[1], axis)
        EI_c, strength = calc.let("EI_c", EI_c, "kN*m**2"), calc.let("Ac_fcd", strength, "kN")
        factor = calc.let("stiffness_factor", EI_sec / EI_c)
        h = calc.let("h", float(np.ptp(curve.edges()[0])), "mm")
        calc.let("kappa", EI_sec / (strength * h**2))
        nu, r, omega = calc.let("nu", -view.N / strength), 0.0, 0.0
        if section.bars:
            arms = curve.level(raw(section.bars.y), raw(section.bars.z)) - curve.level(*curve.centroid)
            I_s = calc.let("I_s", _single(total(raw(view.bar_areas) * arms**2)), "cm**4")
            r, omega = view.Es * I_s / EI_c, view.As_tot * view.fyd / strength
        r = calc.let("steel_stiffness_ratio", r)
        if task.estimates:
            column = Column(nu, r, calc.let("omega", omega), view.fcd, view.creep, view.slenderness, view.beta_d)
            for name in dict.fromkeys(task.estimates):
                report_estimate(name, column, calc)
        return factor

    def _with_topping(self, EI: Value, strength: Value, topping: View, axis: str) -> tuple[Value, Value]:
        """Both concretes' stiffness about the centroid of their moduli, and their strength."""
        calc, section = self.calc, self.view.section
        E, fcd = (
            calc.let("E_topping", _single(topping.Ec_frame), "GPa"),
            calc.let("fcd_topping", _single(topping.fcd), "MPa"),
        )
        b, h = section.topping.b, section.topping.h
        if axis == "y":
            inertia, apart = b * h**3 / 12, section.z_max + h / 2 - section.z_c
        else:
            inertia, apart = h * b**3 / 12, (section.y_min + section.y_max) / 2 - section.y_c
        in_series = 1 / (1 / (self.view.Ec_frame * section.A) + 1 / (E * b * h))
        return EI + E * inertia + in_series * apart**2, strength + b * h * fcd

    def _report_point(self, name: str, wanted: CurvePoint, curve: Curve) -> None:
        found = (
            curve.at_stretched(wanted.curvature or 0.0, self.stretch) if wanted.M is None else curve.at_moment(wanted.M)
        )
        point = self._needs(found, "a point lies beyond the end of the deformation curve")
        curvature = float(curve.stretched(point, self.stretch)) if wanted.curvature is None else wanted.curvature
        edge, eps_c = map(float, curve.compressed_edge(point))
        crept = self.stretch * min(eps_c, 0.0)
        self.calc.let(f"{name}.M", float(point.M), "kN*m")
        self.calc.let(f"{name}.curvature", curvature, "1/m")
        if curvature:
            shortening = -float(point.strain + point.curvature * edge) - crept
            self.calc.let(f"{name}.x", max(0.0, shortening / abs(curvature)), "mm")
        self.calc.let(f"{name}.eps_c", eps_c + crept)
        if (eps_s := curve.steel_strain(point)) is not None:
            self.calc.let(f"{name}.eps_s", eps_s)
