"""What all the stages share. Java checks the values of their Params."""

import json
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from pyspark.ml.param import Param, Params
from pyspark.ml.wrapper import JavaModel, JavaParams

Stage = TypeVar("Stage", bound=Params)


def param(name: str, doc: str, convert: Callable[[Any], Any]) -> Param[Any]:
    return Param(Params._dummy(), name, doc, typeConverter=convert)


class StageParams(Params):
    _defaults: ClassVar[dict[str, Any]]

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(**self._defaults)


class Keywords(JavaParams):
    """An estimator that takes its Params by keyword."""

    def _start(self, java_class: str, params: dict[str, Any]) -> None:
        try:
            self._java_obj = self._new_java_obj(f"sparkfastfood.ml.{java_class}", self.uid)
        except TypeError as error:  # Py4J takes an unknown class for a package.
            raise RuntimeError(
                "Spark cannot find the spark-fastfood jar. Set spark.jars to "
                "sparkfastfood.jar_path() before the session starts, or pass the jar with --jars."
            ) from error
        self.setParams(**params)

    def setParams(self: Stage, **params: Any) -> Stage:
        """Sets any of the Params, by keyword."""
        for name in params:
            if not self.hasParam(name):
                known = ", ".join(param.name for param in self.params)
                raise TypeError(f"{type(self).__name__} has no Param {name}. It has {known}.")
        return self._set(**params)


class Fitted(JavaModel):
    def _fit_facts(self) -> dict[str, Any]:
        """Connect lets a client call little but toString, so that is where a model gives these."""
        facts: dict[str, Any] = json.loads(self._call_java("toString").split(", fit=", 1)[1])
        return facts
