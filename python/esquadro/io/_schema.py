"""The JSON Schemas of the model file and of the result."""

from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import models_json_schema

from esquadro._plugins import plugins
from esquadro.io._result_file import ResultJson
from esquadro.model import BarLayout, Model, Record
from esquadro.model._names import kinds

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
_NAMED = ("material", "section")


def result_schema() -> dict[str, Any]:
    return _DIALECT | TypeAdapter(ResultJson).json_schema()


def model_schema() -> dict[str, Any]:
    """With the types of every installed plugin."""
    plugins().load()
    families = {noun: sorted(kinds(noun).items()) for noun in (*_NAMED, "member", "analysis", "design")}
    classes: list[type[Record]] = [Model, BarLayout, *(kind for family in families.values() for _, kind in family)]
    references, schema = models_json_schema([(kind, "validation") for kind in classes])
    definitions = schema["$defs"]
    for noun, family in families.items():
        options: list[Any] = [references[kind, "validation"] for _, kind in family]
        if noun in _NAMED:
            options.append({"type": "string"})
        if noun == "section":
            options.append({"type": "object", "required": ["catalogue"]})
        definitions[noun] = {"anyOf": options} if options else False
    return _DIALECT | _linked(definitions.pop("Model") | {"$defs": definitions})  # type: ignore[no-any-return]


def _linked(node: Any) -> Any:
    """Replaces the marks that fields leave where a name or another form may stand."""
    if isinstance(node, list):
        return [_linked(item) for item in node]
    if not isinstance(node, dict):
        return node
    node = {key: _linked(value) for key, value in node.items()}
    if "x-noun" in node:
        return {"$ref": f"#/$defs/{node['x-noun']}"}
    if "x-or" in node:
        other = node.pop("x-or")
        return {"anyOf": [node, {"$ref": f"#/$defs/{other}"}]}
    return node
