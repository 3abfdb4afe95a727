import re
from pathlib import Path

import pytest

import esquadro_plugins
from esquadro.report._missing import missing, unused
from esquadro.report._style import Style, translations

# These two hold other programs' column titles and model files, which no report shows.
WITHOUT_TEXTS = {"tables", "starters"}
PLUGINS = {path.parent.name for root in esquadro_plugins.__path__ for path in Path(root).glob("*/__init__.py")}


@pytest.mark.parametrize("plugin", sorted(PLUGINS - WITHOUT_TEXTS))
def test_a_bundled_plugin_has_every_translation_and_no_other(plugin):
    assert missing(plugin) == ""
    assert unused(plugin) == []


@pytest.mark.parametrize(
    ("language", "foreign"),
    [
        ("pt-BR", "betão|secç|encurvadura|varão|varões|cedência|transverso|ficheiro|pré-esforço|fendilhação"),
        ("pt-PT", "concreto|seç|flamb|escoamento|cisalhamento|enrijecedor|arquivo|protensão|fissura"),
    ],
)
def test_each_language_keeps_to_its_own_terms_and_to_the_holes(language, foreign):
    for text, said in translations(language).items():
        assert text.startswith("ABNT") or not re.search(rf"\b({foreign})", said, re.IGNORECASE), said
        assert said.count("{}") == text.count("{}"), said


def test_a_name_is_translated_by_its_parts():
    assert Style("pt-PT").name("concentrated_forces[0].bearing") == "apoio (forças concentradas[0])"
    assert Style("pt-BR").name("is_compressed_2") == "está comprimido 2"
    assert Style().name("connection.bolts") == "connection bolts"
