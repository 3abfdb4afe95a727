"""5.5 and table 5.2: the classes of cross-sections."""

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Value, View, maximum, minimum, named, published, select, where
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.members import FLANGED
from esquadro_plugins.steel.shared import Peaks

_COMPRESSION, _BENDING, _OUTSTAND = (33, 38, 42), (72, 83, 124), (9, 10, 14)
_TABLE = "table 5.2"


@en1993.formula("", clause=_TABLE, members=SteelMember)
def c_t_web(member: View) -> Value:
    """Of the plates along z; d/t of a round tube."""
    section = member.section
    if section.shape in FLANGED:
        return member.web_flat / section.tw
    return (section.h - 3 * section.t if section.shape == "rhs" else section.h) / section.t


@en1993.formula("", clause=_TABLE, members=SteelMember)
def c_t_flange(member: View) -> Value:
    section = member.section
    if section.shape == "i":
        return (section.b - section.tw - 2 * section.r) / 2 / section.tf
    if section.shape == "u":
        return (section.b - section.tw - section.r) / section.tf
    return (section.b - 3 * section.t if section.shape == "rhs" else section.b) / section.t


def _class(ratio: Value, scale: Value, limits: tuple[Value, ...]) -> Value:
    return select(*((ratio <= limit * scale, number) for number, limit in enumerate(limits, 1)), otherwise=4)


@en1993.formula("", clause=_TABLE, members=SteelMember)
def class_flange(member: View) -> Value:
    """In uniform compression."""
    return _class(member.c_t_flange, member.epsilon, _COMPRESSION if member.section.shape == "rhs" else _OUTSTAND)


@en1993.formula("", clause=_TABLE, members=SteelMember)
def class_web(member: View) -> Value:
    """In uniform compression."""
    return _class(member.c_t_web, member.epsilon, _COMPRESSION)


@en1993.formula("", clause=_TABLE, members=SteelMember)
def class_N(member: View) -> Value:
    shape, eps = member.section.shape, member.epsilon
    if shape == "chs":
        return _class(member.c_t_web, eps**2, (50, 70, 90))
    if shape == "angle":
        h_t, b_t = member.c_t_web, member.c_t_flange
        return where((maximum(h_t, b_t) <= 15 * eps) & ((h_t + b_t) / 2 <= 11.5 * eps), 3, 4)
    return maximum(member.class_flange, member.class_web)


@en1993.formula("", clause=_TABLE, members=SteelMember)
def class_My(member: View) -> Value:
    if member.section.shape in ("chs", "angle"):
        return member.class_N
    return maximum(member.class_flange, _class(member.c_t_web, member.epsilon, _BENDING))


@en1993.formula("", clause=_TABLE, members=SteelMember)
def class_Mz(member: View) -> Value:
    shape = member.section.shape
    if shape == "rhs":
        return maximum(member.class_web, _class(member.c_t_flange, member.epsilon, _BENDING))
    return member.class_flange if shape == "i" else member.class_N


def _bent_and_compressed(member: View, c_t: Value, N: Value) -> Value:
    """The class of the plates that a moment bends in their plane. N stays while the moment grows."""
    section = member.section
    area = c_t * (2 * section.t**2 if section.shape == "rhs" else section.tw**2)
    alpha = named("alpha", minimum(0.5 + N / (2 * area * member.fy), 1))
    psi = named("psi", minimum(2 * N / (section.A * member.fy) - 1, 1))
    return _class(c_t, member.epsilon, (396 / (13 * alpha - 1), 456 / (13 * alpha - 1), 42 / (0.67 + 0.33 * psi)))


def section_class(member: View, acting: Peaks, calc: Calc) -> Value:
    """The class under forces that act together."""
    shape, N, My, Mz = member.section.shape, acting.Nc, acting.My > 0, acting.Mz > 0
    if shape in ("chs", "angle"):
        return calc.let("section_class", where((N > 0) | My | Mz, member.class_N, 1), clause=_TABLE)
    with_My = maximum(member.class_flange, _bent_and_compressed(member, member.c_t_web, N))
    with_Mz = member.class_N
    if shape == "rhs":
        with_Mz = maximum(member.class_web, _bent_and_compressed(member, member.c_t_flange, N))
    biaxial = [] if shape == "i" else [(My & Mz, member.class_N)]
    found = select(
        *biaxial,
        (My, where(N > 0, with_My, member.class_My)),
        (Mz, where(N > 0, with_Mz, member.class_Mz)),
        otherwise=where(N > 0, member.class_N, 1),
    )
    return calc.let("section_class", found, clause=_TABLE)


@en1993.rule(
    clause="5.5",
    members=SteelMember,
    over="member",
    evidence=published("Simões 2014; Gardner and Nethercot, Designers' Guide"),
    ours="An outstand is classified as in uniform compression under any force",
)
def classification(member: View, forces: Forces, calc: Calc) -> None:
    """Class of the cross-section under each force alone."""
    _ = member.c_t_web, member.c_t_flange, member.class_N, member.class_My, member.class_Mz
