"""Each line of released-names.txt is a released class, and then its members. It only grows."""

import importlib

from distribution import HERE, ROOT


def test_every_released_name_is_still_there(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "spark-fastfood/python")
    module = importlib.import_module("sparkfastfood.ml")
    for line in (HERE / "released-names.txt").read_text().splitlines():
        name, *members = line.split()
        assert set(members) <= set(dir(getattr(module, name))), name
