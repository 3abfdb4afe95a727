"""Small members for tests to vary, and readers of their results."""

import esquadro

NBR, EN = "nbr6118:2023", "en1992-1-1:2004"


def beam_section(**changes):
    fields = {
        "shape": "rectangle",
        "b": "25 cm",
        "h": "60 cm",
        "concrete": "C30",
        "rebar": "CA-50",
        "bars": {"cover": "35 mm", "bottom": "3 x 20 mm", "top": "2 x 16 mm"},
        "stirrups": {"diameter": "8 mm", "spacing": "15 cm"},
    }
    return {name: value for name, value in (fields | changes).items() if value is not None}


def column_section(**changes):
    stirrups = {"diameter": "8 mm", "legs": 3, "spacing": "15 cm", "end_spacing": "10 cm"}
    return beam_section(
        **{"b": "30 cm", "h": "40 cm", "bars": {"cover": "35 mm", "perimeter": "8 x 20 mm"}, "stirrups": stirrups}
        | changes
    )


def rc(type, section, *forces, id="M", **fields):
    return {"id": id, "type": f"rc_{type}", "section": section, "forces": forces, **fields}


def checked(member, standards=NBR, **options):
    """The result of one member."""
    return esquadro.check([member], standards, **options).members[0]


def bars(*places):
    """Each place is (y, z, diameter), in mm."""
    return [{"y": f"{y} mm", "z": f"{z} mm", "diameter": f"{d} mm"} for y, z, d in places]


def numbers(*holders):
    """The values of results or checks by name, each in the unit that it is reported in."""
    return {name: number for holder in holders for name, number, _ in holder.values.plain()}


def value(holder, name):
    return numbers(holder)[name]


def faults(**tree):
    """Why a model is refused."""
    try:
        esquadro.check(esquadro.Model(**{"standards": [NBR]} | tree))
    except esquadro.InputError as error:
        return [str(fault) for fault in error.faults]
    return []
