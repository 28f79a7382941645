"""What all the stages share. Java checks the values of their Params."""

import json
from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, TypeVar, cast

from pyspark.ml.param import Param, Params
from pyspark.ml.wrapper import JavaModel, JavaParams
from pyspark.sql import DataFrame

Stage = TypeVar("Stage", bound=Params)
Estimator = TypeVar("Estimator", bound=JavaParams)
Refitted = TypeVar("Refitted", bound="Timed")


def param(name: str, doc: str, convert: Callable[[Any], Any]) -> Param[Any]:
    return Param(Params._dummy(), name, doc, typeConverter=convert)


class StageParams(Params):
    _defaults: ClassVar[dict[str, Any]]

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(**self._defaults)


class FitProgress(NamedTuple):
    """The start of a phase of a fit."""

    stage: str
    phase: str
    shareDone: float
    seconds: float


class _Listener:
    """A Python function as Java's FitListener."""

    class Java:
        implements = ["sparkfastfood.ml.FitListener"]

    def __init__(self, listener: Callable[[FitProgress], object]) -> None:
        self._listener = listener

    def onProgress(self, event: Any) -> None:
        phase = event.phase().name()
        self._listener(FitProgress(event.stage(), phase, event.shareDone(), event.seconds()))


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


class Watched(JavaParams):
    """An estimator whose fits can be watched."""

    def setListener(self: Estimator, listener: Callable[[FitProgress], object]) -> Estimator:
        """Calls the function as each phase of a fit starts. It is not saved."""
        java: Any = self._java_obj
        if not hasattr(java, "getParam"):
            raise RuntimeError("Spark Connect cannot call a listener. Use a classic session.")
        # A Connect client has neither of these.
        from pyspark import SparkContext
        from pyspark.java_gateway import ensure_callback_server_started

        ensure_callback_server_started(SparkContext._gateway)  # type: ignore[no-untyped-call]
        java.set(java.getParam("listener").w(_Listener(listener)))
        return self


class Fitted(JavaModel):
    def _fit_facts(self) -> dict[str, Any]:
        """Connect lets a client call little but toString, so that is where a model gives these."""
        facts: dict[str, Any] = json.loads(self._call_java("toString").split(", fit=", 1)[1])
        return facts

    def _call_own(self, method: str, *arguments: object) -> Any:
        if not hasattr(self._java_obj, method):
            raise RuntimeError(
                f"Spark Connect lets no client call {method}. Save the model, and load it in a "
                "classic session."
            )
        self._transfer_params_to_java()
        return self._call_java(method, *arguments)


class Timed(Fitted):
    @property
    def phaseSeconds(self) -> dict[str, float]:
        """The seconds that each phase of the fit took. Empty for a model that was loaded."""
        entries = self._call_own("summary").phaseSeconds().entrySet().toArray()
        return {entry.getKey().name(): float(entry.getValue()) for entry in entries}

    def refit(self: Refitted, dataset: DataFrame) -> Refitted:
        """A new model with this one's choices, and weights from these rows alone."""
        return cast(Refitted, JavaParams._from_java(self._call_own("refit", dataset)))
