"""Lets MLflow load an export as a pyfunc: give this module's name as ``loader_module``."""

from typing import Any

from sparkfastfood.serve import Predictor


class _Model:
    def __init__(self, predictor: Predictor) -> None:
        self._predictor = predictor

    def predict(self, rows: Any, params: dict[str, Any] | None = None) -> Any:
        """A regression's means, or a classifier's classes as text."""
        predictor = self._predictor
        return predictor.classify(rows) if predictor.classes else predictor.predict(rows)

    def get_raw_model(self) -> Predictor:
        return self._predictor


def _load_pyfunc(path: str) -> _Model:
    return _Model(Predictor.load(path))
