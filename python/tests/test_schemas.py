"""The JSON Schemas accept every shipped file, and refuse mistakes."""

import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

import heatplan

ROOT = Path(__file__).parents[2]
STUDIES = {"town": "value", "paper": "value", "country": "system", "greenfield": "system"}
FILES = [*ROOT.glob("examples/*/*.toml"), *ROOT.glob("tests/formats/*/*.toml")]


def faults(kind, content):
    schema = heatplan.schema(kind)
    Draft7Validator.check_schema(schema)
    plain = json.loads(json.dumps(content, default=str))
    return [fault.message for fault in Draft7Validator(schema).iter_errors(plain)]


@pytest.mark.parametrize("path", sorted(FILES), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_shipped_file_fits_its_schema(path):
    kind = "plant" if path.parent.name == "models" else path.stem
    if kind in ("study", "future"):
        kind = STUDIES.get(path.parent.name, "household")
    content = tomllib.loads(path.read_text(encoding="utf-8"))
    assert faults(kind, content) == []
    assert (faults("study", content) == []) == (kind not in ("plant", "state", "site", "ar"))


def test_a_misspelt_key_and_a_wrong_kind_of_value_are_faults():
    plant = tomllib.loads((ROOT / "examples/town/plant.toml").read_text(encoding="utf-8"))
    plant["heat_pump"]["air"]["kop"] = 3
    plant["storage"]["tank"]["capacity_mwh"] = "large"
    first, second = faults("plant", plant)
    assert "kop" in first and "large" in second
