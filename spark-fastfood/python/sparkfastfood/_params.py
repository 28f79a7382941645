"""The stages' Params. Java checks their values, and a test keeps the two sides in step."""

from collections.abc import Callable
from typing import Any, TypeVar

from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import HasWeightCol

Stage = TypeVar("Stage", bound=Params)


def _param(name: str, doc: str, convert: Callable[[Any], Any]) -> Param[Any]:
    return Param(Params._dummy(), name, doc, typeConverter=convert)


class CommonParams(Params):
    """What every stage has."""

    handleInvalid: Param[str] = _param(
        "handleInvalid",
        "What becomes of a null, NaN, infinite, overlarge or wrong-sized row: an error, "
        "skipped, or kept with null outputs.",
        TypeConverters.toString,
    )
    aggregationDepth: Param[int] = _param(
        "aggregationDepth",
        "The levels of the tree in which executors add up their results. Raise it for very many "
        "partitions.",
        TypeConverters.toInt,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(handleInvalid="error", aggregationDepth=2)

    def getHandleInvalid(self) -> str:
        return self.getOrDefault(self.handleInvalid)

    def getAggregationDepth(self) -> int:
        return self.getOrDefault(self.aggregationDepth)

    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)


class CommonSetters(CommonParams):
    """What every estimator may set."""

    def setParams(self: Stage, **params: Any) -> Stage:
        """Sets any of the Params, by keyword."""
        for name in params:
            if not self.hasParam(name):
                known = ", ".join(param.name for param in self.params)
                raise TypeError(f"{type(self).__name__} has no Param {name}. It has {known}.")
        return self._set(**params)

    def setAggregationDepth(self: Stage, value: int) -> Stage:
        return self._set(aggregationDepth=value)


class SeededParams(CommonParams):
    seed: Param[int] = _param(
        "seed",
        "The same seed and settings give the same random directions on any partitioning, JDK "
        "and CPU.",
        TypeConverters.toInt,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(seed=20130616)

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)


class KernelParams(SeededParams):
    numComponents: Param[int] = _param(
        "numComponents",
        "The exact number of features. The kernel's error falls as its square root grows.",
        TypeConverters.toInt,
    )
    kernel: Param[str] = _param(
        "kernel", "The kernel that the features estimate.", TypeConverters.toString
    )
    sigma: Param[float] = _param(
        "sigma",
        "The length scale: rbf is exp(-|x-y|^2 / (2 sigma^2)). Unset, Fastfood takes the median"
        " distance between rows, and a learner validates.",
        TypeConverters.toFloat,
    )
    gamma: Param[float] = _param(
        "gamma",
        "For rbf, 1 / (2 sigma^2), in place of sigma. For the polynomials, the factor in (gamma"
        " x.y + coef0)^degree, where unset means 1/d.",
        TypeConverters.toFloat,
    )
    nu: Param[float] = _param(
        "nu",
        "The smoothness of matern: 0.5 is the Laplacian kernel, and large values approach rbf.",
        TypeConverters.toFloat,
    )
    alpha: Param[float] = _param(
        "alpha",
        "The shape of rationalQuadratic: small values mix in more length scales.",
        TypeConverters.toFloat,
    )
    order: Param[int] = _param("order", "The power that bessel is raised to.", TypeConverters.toInt)
    degree: Param[int] = _param(
        "degree", "The degree of polynomial and directPolynomial.", TypeConverters.toInt
    )
    coef0: Param[float] = _param(
        "coef0", "The constant in (gamma x.y + coef0)^degree.", TypeConverters.toFloat
    )
    coefficients: Param[list[float]] = _param(
        "coefficients",
        "c_0, c_1, ... in the sum of c_p (x.y)^p, for dotProduct and directPolynomial.",
        TypeConverters.toListFloat,
    )
    spread: Param[float] = _param(
        "spread",
        "The standard deviation of localized's anchors. Unset, the one with the least noise on "
        "the data.",
        TypeConverters.toFloat,
    )
    projection: Param[str] = _param(
        "projection", "How the random directions are made.", TypeConverters.toString
    )
    precision: Param[str] = _param(
        "precision",
        "The precision that features are computed in. Outputs are always doubles.",
        TypeConverters.toString,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(
            numComponents=2048,
            kernel="rbf",
            nu=1.5,
            alpha=1.0,
            order=3,
            degree=3,
            coef0=1.0,
            projection="fastfood",
            precision="double",
        )

    def getNumComponents(self) -> int:
        return self.getOrDefault(self.numComponents)

    def getKernel(self) -> str:
        return self.getOrDefault(self.kernel)

    def getSigma(self) -> float:
        return self.getOrDefault(self.sigma)

    def getGamma(self) -> float:
        return self.getOrDefault(self.gamma)

    def getNu(self) -> float:
        return self.getOrDefault(self.nu)

    def getAlpha(self) -> float:
        return self.getOrDefault(self.alpha)

    def getOrder(self) -> int:
        return self.getOrDefault(self.order)

    def getDegree(self) -> int:
        return self.getOrDefault(self.degree)

    def getCoef0(self) -> float:
        return self.getOrDefault(self.coef0)

    def getCoefficients(self) -> list[float]:
        return self.getOrDefault(self.coefficients)

    def getSpread(self) -> float:
        return self.getOrDefault(self.spread)

    def getProjection(self) -> str:
        return self.getOrDefault(self.projection)

    def getPrecision(self) -> str:
        return self.getOrDefault(self.precision)


class KernelSetters(KernelParams, CommonSetters):
    """What only estimators may set."""

    def setNumComponents(self: Stage, value: int) -> Stage:
        return self._set(numComponents=value)

    def setKernel(self: Stage, value: str) -> Stage:
        return self._set(kernel=value)

    def setSigma(self: Stage, value: float) -> Stage:
        return self._set(sigma=value)

    def setGamma(self: Stage, value: float) -> Stage:
        return self._set(gamma=value)

    def setNu(self: Stage, value: float) -> Stage:
        return self._set(nu=value)

    def setAlpha(self: Stage, value: float) -> Stage:
        return self._set(alpha=value)

    def setOrder(self: Stage, value: int) -> Stage:
        return self._set(order=value)

    def setDegree(self: Stage, value: int) -> Stage:
        return self._set(degree=value)

    def setCoef0(self: Stage, value: float) -> Stage:
        return self._set(coef0=value)

    def setCoefficients(self: Stage, value: list[float]) -> Stage:
        return self._set(coefficients=value)

    def setSpread(self: Stage, value: float) -> Stage:
        return self._set(spread=value)

    def setProjection(self: Stage, value: str) -> Stage:
        return self._set(projection=value)

    def setPrecision(self: Stage, value: str) -> Stage:
        return self._set(precision=value)

    def setSeed(self: Stage, value: int) -> Stage:
        return self._set(seed=value)


class LearnerParams(KernelParams, HasWeightCol):
    regParam: Param[float] = _param(
        "regParam",
        "The penalty lambda in mean loss + lambda |weights|^2 / 2. Unset, it is chosen by "
        "validation.",
        TypeConverters.toFloat,
    )
    maxIter: Param[int] = _param(
        "maxIter",
        "The most iterations, each of about one pass over the data.",
        TypeConverters.toInt,
    )
    tol: Param[float] = _param(
        "tol",
        "The fit stops when an iteration lowers the objective by less than this share of it.",
        TypeConverters.toFloat,
    )
    fitIntercept: Param[bool] = _param(
        "fitIntercept",
        "Whether to fit an intercept, which is not penalised.",
        TypeConverters.toBoolean,
    )
    cells: Param[str] = _param(
        "cells",
        "Whether small local models learn what the global one leaves: auto tries them if sigma "
        "is unset, and keeps them where validation shows a gain.",
        TypeConverters.toString,
    )
    cellSize: Param[int] = _param(
        "cellSize",
        "The rows in a cell, until the model reaches maxModelBytes.",
        TypeConverters.toInt,
    )
    numPartitionings: Param[int] = _param(
        "numPartitionings",
        "The partitionings into cells whose results are averaged. Time, shuffle and model size "
        "grow with it.",
        TypeConverters.toInt,
    )
    maxModelBytes: Param[int] = _param(
        "maxModelBytes",
        "The most that a model with cells may take. At this cap, cells take more rows each.",
        TypeConverters.toInt,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(precision="float", maxIter=100, tol=1e-4, fitIntercept=True)
        self._setDefault(cells="auto", cellSize=1000, numPartitionings=4, maxModelBytes=256 << 20)

    def getRegParam(self) -> float:
        return self.getOrDefault(self.regParam)

    def getMaxIter(self) -> int:
        return self.getOrDefault(self.maxIter)

    def getTol(self) -> float:
        return self.getOrDefault(self.tol)

    def getFitIntercept(self) -> bool:
        return self.getOrDefault(self.fitIntercept)

    def getCells(self) -> str:
        return self.getOrDefault(self.cells)

    def getCellSize(self) -> int:
        return self.getOrDefault(self.cellSize)

    def getNumPartitionings(self) -> int:
        return self.getOrDefault(self.numPartitionings)

    def getMaxModelBytes(self) -> int:
        return self.getOrDefault(self.maxModelBytes)


class LearnerSetters(LearnerParams, KernelSetters):
    """What only learners may set."""

    def setRegParam(self: Stage, value: float) -> Stage:
        return self._set(regParam=value)

    def setMaxIter(self: Stage, value: int) -> Stage:
        return self._set(maxIter=value)

    def setTol(self: Stage, value: float) -> Stage:
        return self._set(tol=value)

    def setFitIntercept(self: Stage, value: bool) -> Stage:
        return self._set(fitIntercept=value)

    def setWeightCol(self: Stage, value: str) -> Stage:
        return self._set(weightCol=value)

    def setCells(self: Stage, value: str) -> Stage:
        return self._set(cells=value)

    def setCellSize(self: Stage, value: int) -> Stage:
        return self._set(cellSize=value)

    def setNumPartitionings(self: Stage, value: int) -> Stage:
        return self._set(numPartitionings=value)

    def setMaxModelBytes(self: Stage, value: int) -> Stage:
        return self._set(maxModelBytes=value)


class RegressorParams(LearnerParams):
    varianceCol: Param[str] = _param(
        "varianceCol",
        "The column for the variance of a new label, noise included.",
        TypeConverters.toString,
    )
    varianceComponents: Param[int] = _param(
        "varianceComponents",
        "The most features that the variance uses. Its time and size grow as their square.",
        TypeConverters.toInt,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(varianceComponents=2048)

    def getVarianceComponents(self) -> int:
        return self.getOrDefault(self.varianceComponents)

    def getVarianceCol(self) -> str:
        return self.getOrDefault(self.varianceCol)

    def setVarianceCol(self: Stage, value: str) -> Stage:
        return self._set(varianceCol=value)


class ClassifierParams(LearnerParams):
    loss: Param[str] = _param(
        "loss",
        "The loss: squared takes the fewest passes, and logistic gives the best probabilities.",
        TypeConverters.toString,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(loss="logistic")

    def getLoss(self) -> str:
        return self.getOrDefault(self.loss)
