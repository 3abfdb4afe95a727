"""The models that `esquadro init` writes."""

from pathlib import Path
from string import Template

from esquadro.rules import hookimpl

_BRAZIL = {"concrete": "C30", "rebar": "CA-50", "exposure": "II", "parameter": "gamma_c = 1.4", "service": "frequent"}
_EUROPE = {"concrete": "C30/37", "rebar": "A500NR", "exposure": "XC1", "parameter": 'annex = "PT"'}
_CHOICES = {
    "nbr6118:2023": _BRAZIL,
    "nbr6118:2014": _BRAZIL,
    "en1992-1-1:2004": _EUROPE | {"service": "characteristic"},
}


@hookimpl
def esquadro_starters() -> dict[str, str]:
    model = Template(Path(__file__).with_name("concrete.toml").read_text(encoding="utf-8"))
    return {id: model.substitute(choices, standard=id) for id, choices in _CHOICES.items()}
