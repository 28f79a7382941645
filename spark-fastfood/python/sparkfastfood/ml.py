"""The Java stages, in the style of :mod:`pyspark.ml`. PySpark finds them by this module's name."""

from typing import Any, NamedTuple

from pyspark.ml.classification import (
    _JavaProbabilisticClassificationModel,
    _JavaProbabilisticClassifier,
)
from pyspark.ml.linalg import Vector
from pyspark.ml.param.shared import HasInputCol, HasOutputCol
from pyspark.ml.regression import _JavaRegressionModel, _JavaRegressor
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql import DataFrame

from sparkfastfood._params import (
    ClassifierParams,
    KernelParams,
    KernelSetters,
    LearnerSetters,
    RegressorParams,
    Stage,
)

__all__ = [
    "Fastfood",
    "FastfoodClassificationModel",
    "FastfoodClassifier",
    "FastfoodModel",
    "FastfoodRegressionModel",
    "FastfoodRegressor",
    "KernelError",
    "TrainingSummary",
]


class KernelError(NamedTuple):
    """How far the features' dot products lie from the exact kernel."""

    pairs: int
    bias: float
    rmse: float
    maxError: float
    kernelRms: float


class TrainingSummary(NamedTuple):
    """How a learner's fit went."""

    passes: int
    objectiveHistory: list[float]
    converged: bool


def _attach(stage: JavaParams, name: str) -> None:
    try:
        stage._java_obj = stage._new_java_obj(f"sparkfastfood.ml.{name}", stage.uid)
    except TypeError as error:  # Py4J takes an unknown class for a package.
        raise RuntimeError(
            "Spark cannot find the spark-fastfood jar. Pass it with --jars."
        ) from error


class _KernelModel(JavaModel):
    @property
    def numFeatures(self) -> int:
        """The width of the input rows."""
        return int(self._call_java("numFeatures"))

    @property
    def fittedSigma(self) -> float:
        """The length scale in use; NaN for a kernel that has none."""
        return float(self._call_java("fittedSigma"))

    def kernelValue(self, x: Vector, y: Vector) -> float:
        """The exact kernel value."""
        return float(self._call_java("kernelValue", x, y))

    def kernelError(self, dataset: DataFrame) -> KernelError:
        """Compares the features with the exact kernel on pairs of the given rows."""
        if hasattr(self._java_obj, "kernelError"):  # Under Connect, the server refuses below.
            self._transfer_params_to_java()
        error = self._call_java("kernelError", dataset)
        return KernelError(*(getattr(error, field)() for field in KernelError._fields))


class _LearnerModel(_KernelModel):
    @property
    def fittedRegParam(self) -> float:
        """The penalty in use, whether given or chosen."""
        return float(self._call_java("fittedRegParam"))

    @property
    def summary(self) -> TrainingSummary:
        summary = self._call_java("summary")
        return TrainingSummary(
            summary.passes(), list(summary.objectiveHistory()), summary.converged()
        )


class _FastfoodParams(KernelParams, HasInputCol, HasOutputCol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(inputCol="features")

    def setInputCol(self: Stage, value: str) -> Stage:
        return self._set(inputCol=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)


class FastfoodModel(_KernelModel, _FastfoodParams, JavaMLReadable["FastfoodModel"], JavaMLWritable):
    """The feature map that :class:`Fastfood` drew."""


class Fastfood(
    JavaEstimator[FastfoodModel],
    _FastfoodParams,
    KernelSetters,
    JavaMLReadable["Fastfood"],
    JavaMLWritable,
):
    """Draws random features whose dot products estimate a kernel. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "Fastfood")
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> FastfoodModel:
        return FastfoodModel(java_model)


class FastfoodRegressionModel(
    _LearnerModel,
    _JavaRegressionModel[Vector],
    RegressorParams,
    JavaMLReadable["FastfoodRegressionModel"],
    JavaMLWritable,
):
    """The model that :class:`FastfoodRegressor` fits."""

    def predictVariance(self, value: Vector) -> float:
        """The variance of a new label, for a model fitted with ``varianceCol`` set."""
        return float(self._call_java("predictVariance", value))


class FastfoodRegressor(
    _JavaRegressor[FastfoodRegressionModel],
    RegressorParams,
    LearnerSetters,
    JavaMLReadable["FastfoodRegressor"],
    JavaMLWritable,
):
    """Kernel ridge regression that never stores the features. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "FastfoodRegressor")
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> FastfoodRegressionModel:
        return FastfoodRegressionModel(java_model)


class FastfoodClassificationModel(
    _LearnerModel,
    _JavaProbabilisticClassificationModel[Vector],
    ClassifierParams,
    JavaMLReadable["FastfoodClassificationModel"],
    JavaMLWritable,
):
    """The model that :class:`FastfoodClassifier` fits."""


class FastfoodClassifier(
    _JavaProbabilisticClassifier[FastfoodClassificationModel],
    ClassifierParams,
    LearnerSetters,
    JavaMLReadable["FastfoodClassifier"],
    JavaMLWritable,
):
    """A kernel classifier that never stores the features. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "FastfoodClassifier")
        self.setParams(**params)

    def setLoss(self: Stage, value: str) -> Stage:
        return self._set(loss=value)

    def _create_model(self, java_model: Any) -> FastfoodClassificationModel:
        return FastfoodClassificationModel(java_model)
