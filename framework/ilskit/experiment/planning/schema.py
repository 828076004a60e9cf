"""The JSON Schema of experiment files, made from the parameter declarations."""

from typing import Any

from ilskit.components import SLOTS
from ilskit.engine.stop_rules import RULES
from ilskit.experiment.planning import logged
from ilskit.experiment.planning.cases import BEST_KNOWN
from ilskit.experiment.workers import outside, slurm
from ilskit.loading.algorithm import TURNS
from ilskit.loading.registry import registry
from ilskit.params import Param, summary

Schema = dict[str, Any]
_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string"}
_TEXT: Schema = {"type": "string"}
_DURATION: Schema = {"type": ["number", "string"], "description": RULES["time"].help}


def _object(properties: Schema, *required: str) -> Schema:
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return {**schema, "required": list(required)} if required else schema


def _sweep(item: Schema) -> Schema:
    return {"anyOf": [item, {"type": "array", "items": item, "minItems": 1}]}


def _value(declared: Param, *, swept: bool) -> Schema:
    limits = {
        "minimum": declared.min,
        "maximum": declared.max,
        "enum": list(declared.choices) or None,
    }
    schema = {"type": _TYPES[declared.kind], **{k: v for k, v in limits.items() if v is not None}}
    if declared.kind is str and not declared.choices:
        schema["type"] = ["string", "number"]  # A number stands for the text that was typed.
    for _ in range(declared.many + swept):
        schema = _sweep(schema)
    return {"description": declared.help, **schema}


def _params(cls: Any) -> Schema:
    return {key: _value(declared, swept=True) for key, declared in cls.params.items()}


def _component(kind: str) -> Schema:
    """A name from a plugin file is not known here, so any other name passes."""
    names = registry().names(kind)
    options: list[Schema] = [{"type": "string", "examples": names}]
    for cls in (registry().get(kind, name) for name in names):
        named = _object({"name": {"const": cls.name}, **_params(cls)})
        options.append({"description": summary(cls), **named})
    other = {"name": {"not": {"enum": names}}}
    return {"anyOf": [*options, {"type": "object", "properties": other, "required": ["name"]}]}


def experiment_schema() -> Schema:
    preset = {"type": "string", "examples": registry().names("preset")}
    slots = {slot: _sweep({"$ref": f"#/definitions/{slot}"}) for slot in SLOTS}
    patterns = dict.fromkeys(("solution", *outside.NUMBERS), _TEXT)
    solver = {"command": {"type": "array"}, "offset": {"type": "integer"}, **patterns}
    turns = _value(TURNS, swept=True)
    algorithm = [preset, _object({"preset": preset, "description": _TEXT, **slots, "turns": turns})]
    count = {"type": "integer", "minimum": 1}
    stop = {key: _value(rule, swept=False) for key, rule in RULES.items()}
    stop["stagnation"] = _DURATION | {"description": RULES["stagnation"].help}
    stop.update(time=_DURATION, target={"anyOf": [{"type": "number"}, {"const": BEST_KNOWN}]})
    instance = {"type": "object", "properties": {"path": _TEXT}, "required": ["path"]}
    labelled = {"anyOf": [*algorithm, _object(solver, "command"), {"type": "null"}]}
    seeds = [
        count,
        {"type": "array", "items": {"type": "integer", "minimum": 0}},
        _object({"first": {"type": "integer", "minimum": 0}, "count": count}),
    ]
    of_a_problem = {
        "problem": {"$ref": "#/definitions/problem"},
        "instances": _sweep({"anyOf": [_TEXT, instance]}),
        "stop": _object(stop),
        "best_known": _object({"file": _TEXT, "column": _TEXT}),
    }
    log = dict.fromkeys(logged.KEYS, _sweep(_TEXT)) | {"seeds": {"anyOf": seeds}}
    properties = {
        "name": _TEXT,
        "description": _TEXT,
        "plugins": _sweep(_TEXT),
        **of_a_problem,
        "problems": {"type": "object", "additionalProperties": _object(of_a_problem, "instances")},
        "algorithms": {
            "anyOf": [_sweep(preset), {"type": "object", "additionalProperties": labelled}]
        },
        "seeds": {"anyOf": seeds},
        "log": {"anyOf": [{"type": "boolean"}, _object(log)]},
        "timeout": _DURATION,
        "cluster": _object({k: _value(rule, swept=False) for k, rule in slurm.OPTIONS.items()}),
    }
    beside = [{"required": [key]} for key in ("problem", "instances", "best_known")]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "ilskit experiment",
        **_object(properties, "algorithms"),
        "if": {"required": ["problems"]},
        "then": {"not": {"anyOf": beside}},
        "else": {"required": ["problem", "instances"]},
        "definitions": {kind: _component(kind) for kind in ("problem", *SLOTS)},
    }
