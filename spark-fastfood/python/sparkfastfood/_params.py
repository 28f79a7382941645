"""The stages' Params. PythonParamsIT generates this from the Java ones; do not edit it."""

from pyspark.ml.param import Param, Params, TypeConverters

from sparkfastfood._stage import Stage, StageParams, param


class _ClassifierParams(Params):
    loss: Param[str] = param(
        "loss",
        "The loss: squared takes the fewest passes, and logistic gives the best probabilities. "
        "Takes one of squared, squaredHinge, logistic.",
        TypeConverters.toString,
    )

    def getLoss(self) -> str:
        return self.getOrDefault(self.loss)


class _Fastfood(Params):
    def setExactLowTerms(self: Stage, value: bool) -> Stage:
        return self._set(exactLowTerms=value)

    def setInputCol(self: Stage, value: str) -> Stage:
        return self._set(inputCol=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)


class _FastfoodClassificationModel(Params):
    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setTopK(self: Stage, value: int) -> Stage:
        return self._set(topK=value)

    def setTopKCol(self: Stage, value: str) -> Stage:
        return self._set(topKCol=value)


class _FastfoodClassifier(Params):
    def setLoss(self: Stage, value: str) -> Stage:
        return self._set(loss=value)

    def setTopK(self: Stage, value: int) -> Stage:
        return self._set(topK=value)

    def setTopKCol(self: Stage, value: str) -> Stage:
        return self._set(topKCol=value)


class _FastfoodModel(Params):
    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setInputCol(self: Stage, value: str) -> Stage:
        return self._set(inputCol=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)


class _FastfoodParams(Params):
    exactLowTerms: Param[bool] = param(
        "exactLowTerms",
        "For rbf: whether the first 1 + d features are the constant and linear terms of the "
        "kernel, exactly. That cuts the noise on wide rows.",
        TypeConverters.toBoolean,
    )

    def getExactLowTerms(self) -> bool:
        return self.getOrDefault(self.exactLowTerms)

    inputCol: Param[str] = param(
        "inputCol",
        "The input column: vectors, or arrays of floats or doubles.",
        TypeConverters.toString,
    )

    def getInputCol(self) -> str:
        return self.getOrDefault(self.inputCol)

    outputCol: Param[str] = param(
        "outputCol",
        "The output column, of dense vectors.",
        TypeConverters.toString,
    )

    def getOutputCol(self) -> str:
        return self.getOrDefault(self.outputCol)


class _FastfoodPipeline(Params):
    def setExactLowTerms(self: Stage, value: bool) -> Stage:
        return self._set(exactLowTerms=value)

    def setInputCol(self: Stage, value: str) -> Stage:
        return self._set(inputCol=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)

    def setStandardization(self: Stage, value: str) -> Stage:
        return self._set(standardization=value)


class _FastfoodPipelineParams(Params):
    inputCol: Param[str] = param(
        "inputCol",
        "The input column: vectors, or arrays of floats or doubles. Unset, the learner's "
        "featuresCol.",
        TypeConverters.toString,
    )

    def getInputCol(self) -> str:
        return self.getOrDefault(self.inputCol)

    standardization: Param[str] = param(
        "standardization",
        "Whether to rescale each input. With auto, validation picks the standard deviation, the "
        "range or neither, and inputs keep their scale if a Param such as sigma or gamma depends "
        "on it. Takes one of auto, always, never.",
        TypeConverters.toString,
    )

    def getStandardization(self) -> str:
        return self.getOrDefault(self.standardization)


class _FastfoodRegressionModel(Params):
    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setVarianceCol(self: Stage, value: str) -> Stage:
        return self._set(varianceCol=value)


class _FastfoodRegressor(Params):
    def setVarianceCol(self: Stage, value: str) -> Stage:
        return self._set(varianceCol=value)

    def setVarianceComponents(self: Stage, value: int) -> Stage:
        return self._set(varianceComponents=value)


class _KernelParams(Params):
    coef0: Param[float] = param(
        "coef0",
        "The constant in (gamma x.y + coef0)^degree. Takes 0 to 1e100.",
        TypeConverters.toFloat,
    )

    def getCoef0(self) -> float:
        return self.getOrDefault(self.coef0)

    coefficients: Param[list[float]] = param(
        "coefficients",
        "c_0, c_1, ... in the sum of c_p (x.y)^p, for dotProduct and directPolynomial. Takes up "
        "to 65 finite numbers of 0 or more, not all 0.",
        TypeConverters.toListFloat,
    )

    def getCoefficients(self) -> list[float]:
        return self.getOrDefault(self.coefficients)

    degree: Param[int] = param(
        "degree",
        "The degree of polynomial and directPolynomial. Takes 1 to 64.",
        TypeConverters.toInt,
    )

    def getDegree(self) -> int:
        return self.getOrDefault(self.degree)

    gamma: Param[float] = param(
        "gamma",
        "For rbf, 1 / (2 sigma^2), in place of sigma. For the polynomials, the factor in (gamma "
        "x.y + coef0)^degree, where unset means 1/d. Takes 1e-200 to 1e200.",
        TypeConverters.toFloat,
    )

    def getGamma(self) -> float:
        return self.getOrDefault(self.gamma)

    sigma: Param[float] = param(
        "sigma",
        "The length scale: rbf is exp(-|x-y|^2 / (2 sigma^2)). Unset, Fastfood takes the median "
        "distance between rows, and a learner validates. Takes 1e-100 to 1e100.",
        TypeConverters.toFloat,
    )

    def getSigma(self) -> float:
        return self.getOrDefault(self.sigma)

    spread: Param[float] = param(
        "spread",
        "The standard deviation of localized's anchors. Unset, the one with the least noise on "
        "the data. Takes 1e-100 to 1e100.",
        TypeConverters.toFloat,
    )

    def getSpread(self) -> float:
        return self.getOrDefault(self.spread)


class _KernelSetters(Params):
    def setAggregationDepth(self: Stage, value: int) -> Stage:
        return self._set(aggregationDepth=value)

    def setAlpha(self: Stage, value: float) -> Stage:
        return self._set(alpha=value)

    def setCoef0(self: Stage, value: float) -> Stage:
        return self._set(coef0=value)

    def setCoefficients(self: Stage, value: list[float]) -> Stage:
        return self._set(coefficients=value)

    def setDegree(self: Stage, value: int) -> Stage:
        return self._set(degree=value)

    def setGamma(self: Stage, value: float) -> Stage:
        return self._set(gamma=value)

    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setKernel(self: Stage, value: str) -> Stage:
        return self._set(kernel=value)

    def setNu(self: Stage, value: float) -> Stage:
        return self._set(nu=value)

    def setNumComponents(self: Stage, value: int) -> Stage:
        return self._set(numComponents=value)

    def setOrder(self: Stage, value: int) -> Stage:
        return self._set(order=value)

    def setPrecision(self: Stage, value: str) -> Stage:
        return self._set(precision=value)

    def setProjection(self: Stage, value: str) -> Stage:
        return self._set(projection=value)

    def setSeed(self: Stage, value: int) -> Stage:
        return self._set(seed=value)

    def setSigma(self: Stage, value: float) -> Stage:
        return self._set(sigma=value)

    def setSpread(self: Stage, value: float) -> Stage:
        return self._set(spread=value)


class _LearnerParams(Params):
    basis: Param[str] = param(
        "basis",
        "Random features, or the kernel at training rows, which the model then holds. With auto, "
        "rows of over 64 values get what suits their size, unless numComponents or projection is "
        "set. Takes one of auto, fastfood, landmarks.",
        TypeConverters.toString,
    )

    def getBasis(self) -> str:
        return self.getOrDefault(self.basis)

    fitIntercept: Param[bool] = param(
        "fitIntercept",
        "Whether to fit an intercept, which is not penalised.",
        TypeConverters.toBoolean,
    )

    def getFitIntercept(self) -> bool:
        return self.getOrDefault(self.fitIntercept)

    standardization: Param[str] = param(
        "standardization",
        "Whether each input is divided by its standard deviation. With auto, validation decides, "
        "unless sigma or gamma is set. Takes one of auto, always, never.",
        TypeConverters.toString,
    )

    def getStandardization(self) -> str:
        return self.getOrDefault(self.standardization)

    weightCol: Param[str] = param(
        "weightCol",
        "The column of row weights. Unset or empty, every row weighs 1.",
        TypeConverters.toString,
    )

    def getWeightCol(self) -> str:
        return self.getOrDefault(self.weightCol)


class _LearnerSetters(Params):
    def setBasis(self: Stage, value: str) -> Stage:
        return self._set(basis=value)

    def setCellSize(self: Stage, value: int) -> Stage:
        return self._set(cellSize=value)

    def setCells(self: Stage, value: str) -> Stage:
        return self._set(cells=value)

    def setFitIntercept(self: Stage, value: bool) -> Stage:
        return self._set(fitIntercept=value)

    def setMaxIter(self: Stage, value: int) -> Stage:
        return self._set(maxIter=value)

    def setMaxModelBytes(self: Stage, value: int) -> Stage:
        return self._set(maxModelBytes=value)

    def setMaxSeconds(self: Stage, value: float) -> Stage:
        return self._set(maxSeconds=value)

    def setNumPartitionings(self: Stage, value: int) -> Stage:
        return self._set(numPartitionings=value)

    def setRegParam(self: Stage, value: float) -> Stage:
        return self._set(regParam=value)

    def setStandardization(self: Stage, value: str) -> Stage:
        return self._set(standardization=value)

    def setTol(self: Stage, value: float) -> Stage:
        return self._set(tol=value)

    def setWeightCol(self: Stage, value: str) -> Stage:
        return self._set(weightCol=value)


class _MapParams(Params):
    alpha: Param[float] = param(
        "alpha",
        "The shape of rationalQuadratic: small values mix in more length scales. Takes 0.001 to "
        "1000000.",
        TypeConverters.toFloat,
    )

    def getAlpha(self) -> float:
        return self.getOrDefault(self.alpha)

    kernel: Param[str] = param(
        "kernel",
        "The kernel that the features estimate. Takes one of rbf, matern, rationalQuadratic, "
        "bessel, custom, polynomial, dotProduct, directPolynomial, localized.",
        TypeConverters.toString,
    )

    def getKernel(self) -> str:
        return self.getOrDefault(self.kernel)

    nu: Param[float] = param(
        "nu",
        "The smoothness of matern: 0.5 is the Laplacian kernel, and large values approach rbf. "
        "Takes 0.001 to 1000000.",
        TypeConverters.toFloat,
    )

    def getNu(self) -> float:
        return self.getOrDefault(self.nu)

    numComponents: Param[int] = param(
        "numComponents",
        "The exact number of features. The kernel's error falls as its square root grows. Takes 1 "
        "to 4194304.",
        TypeConverters.toInt,
    )

    def getNumComponents(self) -> int:
        return self.getOrDefault(self.numComponents)

    order: Param[int] = param(
        "order",
        "The power that bessel is raised to. Takes 1 to 1000.",
        TypeConverters.toInt,
    )

    def getOrder(self) -> int:
        return self.getOrDefault(self.order)

    precision: Param[str] = param(
        "precision",
        "The precision that features are computed in. Outputs are always doubles. Takes one of "
        "double, float.",
        TypeConverters.toString,
    )

    def getPrecision(self) -> str:
        return self.getOrDefault(self.precision)

    projection: Param[str] = param(
        "projection",
        "How the random directions are made. Takes one of fastfood, orthogonal, fourier, dct, "
        "dense, hashed, shared.",
        TypeConverters.toString,
    )

    def getProjection(self) -> str:
        return self.getOrDefault(self.projection)

    seed: Param[int] = param(
        "seed",
        "The same seed and settings give the same random directions on any partitioning, JDK and "
        "CPU.",
        TypeConverters.toInt,
    )

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)


class _MetricLearner(Params):
    def setAggregationDepth(self: Stage, value: int) -> Stage:
        return self._set(aggregationDepth=value)

    def setFeaturesCol(self: Stage, value: str) -> Stage:
        return self._set(featuresCol=value)

    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setLabelCol(self: Stage, value: str) -> Stage:
        return self._set(labelCol=value)

    def setLabelType(self: Stage, value: str) -> Stage:
        return self._set(labelType=value)

    def setMaxIter(self: Stage, value: int) -> Stage:
        return self._set(maxIter=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)

    def setSeed(self: Stage, value: int) -> Stage:
        return self._set(seed=value)

    def setWeightCol(self: Stage, value: str) -> Stage:
        return self._set(weightCol=value)


class _MetricModel(Params):
    def setFeaturesCol(self: Stage, value: str) -> Stage:
        return self._set(featuresCol=value)

    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)


class _MetricParams(Params):
    featuresCol: Param[str] = param(
        "featuresCol",
        "The input column: vectors, or arrays of floats or doubles.",
        TypeConverters.toString,
    )

    def getFeaturesCol(self) -> str:
        return self.getOrDefault(self.featuresCol)

    labelCol: Param[str] = param(
        "labelCol",
        "The label: numbers, or classes of any type.",
        TypeConverters.toString,
    )

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    labelType: Param[str] = param(
        "labelType",
        "With auto, the label is categorical if its metadata or type says so, or it has up to 20 "
        "whole values. Takes one of auto, continuous, categorical.",
        TypeConverters.toString,
    )

    def getLabelType(self) -> str:
        return self.getOrDefault(self.labelType)

    maxIter: Param[int] = param(
        "maxIter",
        "If set, the most steps in all, each on at most 4,096 rows of a sample. Unset, it is "
        "about the length of the longest chain of descents, and others run beside those. Takes 0 "
        "to 100000.",
        TypeConverters.toInt,
    )

    def getMaxIter(self) -> int:
        return self.getOrDefault(self.maxIter)

    outputCol: Param[str] = param(
        "outputCol",
        "The output column, of vectors.",
        TypeConverters.toString,
    )

    def getOutputCol(self) -> str:
        return self.getOrDefault(self.outputCol)

    seed: Param[int] = param(
        "seed",
        "The same seed and settings give the same random directions on any partitioning, JDK and "
        "CPU.",
        TypeConverters.toInt,
    )

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)

    weightCol: Param[str] = param(
        "weightCol",
        "The column of row weights. Unset or empty, every row weighs 1.",
        TypeConverters.toString,
    )

    def getWeightCol(self) -> str:
        return self.getOrDefault(self.weightCol)


class _ReadingParams(Params):
    categoricalCols: Param[list[str]] = param(
        "categoricalCols",
        "Columns to read as categories, even if they hold numbers or dates.",
        TypeConverters.toListString,
    )

    def getCategoricalCols(self) -> list[str]:
        return self.getOrDefault(self.categoricalCols)

    dateOrder: Param[str] = param(
        "dateOrder",
        "How to read 01/02/2024. With auto, each column's training values decide. Takes one of "
        "auto, dayFirst, monthFirst.",
        TypeConverters.toString,
    )

    def getDateOrder(self) -> str:
        return self.getOrDefault(self.dateOrder)

    decimalMark: Param[str] = param(
        "decimalMark",
        "The decimal mark in text. With auto, each column's training values decide. Takes one of "
        "auto, point, comma.",
        TypeConverters.toString,
    )

    def getDecimalMark(self) -> str:
        return self.getOrDefault(self.decimalMark)

    inputCols: Param[list[str]] = param(
        "inputCols",
        "The columns to read. Unset, all that have no other role.",
        TypeConverters.toListString,
    )

    def getInputCols(self) -> list[str]:
        return self.getOrDefault(self.inputCols)

    missingValues: Param[list[str]] = param(
        "missingValues",
        "Values that mean no value, such as -999, besides the usual ones.",
        TypeConverters.toListString,
    )

    def getMissingValues(self) -> list[str]:
        return self.getOrDefault(self.missingValues)

    notMissingValues: Param[list[str]] = param(
        "notMissingValues",
        "Values that are values though they usually mean none, such as NA.",
        TypeConverters.toListString,
    )

    def getNotMissingValues(self) -> list[str]:
        return self.getOrDefault(self.notMissingValues)

    numericCols: Param[list[str]] = param(
        "numericCols",
        "Columns to read as numbers, even if they look like codes, dates or identifiers.",
        TypeConverters.toListString,
    )

    def getNumericCols(self) -> list[str]:
        return self.getOrDefault(self.numericCols)

    weightCol: Param[str] = param(
        "weightCol",
        "The column of row weights. Unset or empty, every row weighs 1.",
        TypeConverters.toString,
    )

    def getWeightCol(self) -> str:
        return self.getOrDefault(self.weightCol)


class _RegressorParams(Params):
    varianceCol: Param[str] = param(
        "varianceCol",
        "The column for the variance of a new label, noise included. Set it before fit, which "
        "then takes one more pass.",
        TypeConverters.toString,
    )

    def getVarianceCol(self) -> str:
        return self.getOrDefault(self.varianceCol)

    varianceComponents: Param[int] = param(
        "varianceComponents",
        "The most features that the variance uses. Its time and size grow as their square. Takes "
        "1 to 4096.",
        TypeConverters.toInt,
    )

    def getVarianceComponents(self) -> int:
        return self.getOrDefault(self.varianceComponents)


class _SolverParams(Params):
    cellSize: Param[int] = param(
        "cellSize",
        "The rows for each local model, until the model reaches maxModelBytes. Takes 16 to "
        "1073741824.",
        TypeConverters.toInt,
    )

    def getCellSize(self) -> int:
        return self.getOrDefault(self.cellSize)

    cells: Param[str] = param(
        "cells",
        "Whether small local models are fitted to the global model's residuals: auto tries them "
        "if sigma is unset, and keeps them where validation shows a gain. Takes one of auto, "
        "always, never.",
        TypeConverters.toString,
    )

    def getCells(self) -> str:
        return self.getOrDefault(self.cells)

    maxIter: Param[int] = param(
        "maxIter",
        "The most iterations, each of about one pass over the data. Takes 0 to 1000000.",
        TypeConverters.toInt,
    )

    def getMaxIter(self) -> int:
        return self.getOrDefault(self.maxIter)

    maxModelBytes: Param[int] = param(
        "maxModelBytes",
        "The most bytes that a model with local models may take. At this cap, each local model "
        "takes more rows. Takes 1 or more.",
        TypeConverters.toInt,
    )

    def getMaxModelBytes(self) -> int:
        return self.getOrDefault(self.maxModelBytes)

    maxSeconds: Param[float] = param(
        "maxSeconds",
        "The time after which a fit returns the best model that it has. Reading the rows and a "
        "first model are never cut. Unset, nothing depends on the clock. Takes 0.001 to 1e9.",
        TypeConverters.toFloat,
    )

    def getMaxSeconds(self) -> float:
        return self.getOrDefault(self.maxSeconds)

    numPartitionings: Param[int] = param(
        "numPartitionings",
        "The number of trees of local models, whose results are averaged. Time, shuffle and model "
        "size grow with it. Takes 1 to 64.",
        TypeConverters.toInt,
    )

    def getNumPartitionings(self) -> int:
        return self.getOrDefault(self.numPartitionings)

    regParam: Param[float] = param(
        "regParam",
        "The penalty lambda in mean loss + lambda |weights|^2 / 2. Unset, it is chosen by "
        "validation. Takes 0 to 1e100.",
        TypeConverters.toFloat,
    )

    def getRegParam(self) -> float:
        return self.getOrDefault(self.regParam)

    tol: Param[float] = param(
        "tol",
        "The fit stops when an iteration lowers the objective by less than this share of it. "
        "Takes 0 to 1.",
        TypeConverters.toFloat,
    )

    def getTol(self) -> float:
        return self.getOrDefault(self.tol)


class _StageParams(Params):
    aggregationDepth: Param[int] = param(
        "aggregationDepth",
        "The levels of the tree in which executors add up their results. Raise it for very many "
        "partitions. Takes 2 to 64.",
        TypeConverters.toInt,
    )

    def getAggregationDepth(self) -> int:
        return self.getOrDefault(self.aggregationDepth)

    handleInvalid: Param[str] = param(
        "handleInvalid",
        "What becomes of a null, NaN, infinite, overlarge or wrong-sized row: an error, skipped, "
        "or kept with null outputs. Takes one of error, skip, keep.",
        TypeConverters.toString,
    )

    def getHandleInvalid(self) -> str:
        return self.getOrDefault(self.handleInvalid)


class _TableClassificationModel(Params):
    def setNumClasses(self: Stage, value: int) -> Stage:
        return self._set(numClasses=value)

    def setProbabilityCol(self: Stage, value: str) -> Stage:
        return self._set(probabilityCol=value)

    def setRawPredictionCol(self: Stage, value: str) -> Stage:
        return self._set(rawPredictionCol=value)

    def setThreshold(self: Stage, value: float) -> Stage:
        return self._set(threshold=value)

    def setTopK(self: Stage, value: int) -> Stage:
        return self._set(topK=value)

    def setTopKCol(self: Stage, value: str) -> Stage:
        return self._set(topKCol=value)


class _TableClassifier(Params):
    def setExactLabels(self: Stage, value: bool) -> Stage:
        return self._set(exactLabels=value)

    def setNumClasses(self: Stage, value: int) -> Stage:
        return self._set(numClasses=value)

    def setProbabilityCol(self: Stage, value: str) -> Stage:
        return self._set(probabilityCol=value)

    def setRawPredictionCol(self: Stage, value: str) -> Stage:
        return self._set(rawPredictionCol=value)

    def setThreshold(self: Stage, value: float) -> Stage:
        return self._set(threshold=value)

    def setTopK(self: Stage, value: int) -> Stage:
        return self._set(topK=value)

    def setTopKCol(self: Stage, value: str) -> Stage:
        return self._set(topKCol=value)


class _TableClassifierParams(Params):
    exactLabels: Param[bool] = param(
        "exactLabels",
        "Whether labels that differ only in letter case are different classes.",
        TypeConverters.toBoolean,
    )

    def getExactLabels(self) -> bool:
        return self.getOrDefault(self.exactLabels)

    numClasses: Param[int] = param(
        "numClasses",
        "Makes the classes 0 to numClasses - 1, so that a label is its own position in the "
        "probabilities, as MLlib's log loss needs. Unset, they are the labels that training had. "
        "Takes 2 to 10000.",
        TypeConverters.toInt,
    )

    def getNumClasses(self) -> int:
        return self.getOrDefault(self.numClasses)

    probabilityCol: Param[str] = param(
        "probabilityCol",
        "A vector of the probability of each class, in the order of classes().",
        TypeConverters.toString,
    )

    def getProbabilityCol(self) -> str:
        return self.getOrDefault(self.probabilityCol)

    rawPredictionCol: Param[str] = param(
        "rawPredictionCol",
        "The same as log odds, for BinaryClassificationEvaluator.",
        TypeConverters.toString,
    )

    def getRawPredictionCol(self) -> str:
        return self.getOrDefault(self.rawPredictionCol)

    threshold: Param[float] = param(
        "threshold",
        "The probability from which the positive class is predicted. Unset, the likeliest class "
        "is. Takes 0 to 1.",
        TypeConverters.toFloat,
    )

    def getThreshold(self) -> float:
        return self.getOrDefault(self.threshold)


class _TableEncoder(Params):
    def setAggregationDepth(self: Stage, value: int) -> Stage:
        return self._set(aggregationDepth=value)

    def setCategoricalCols(self: Stage, value: list[str]) -> Stage:
        return self._set(categoricalCols=value)

    def setDateOrder(self: Stage, value: str) -> Stage:
        return self._set(dateOrder=value)

    def setDecimalMark(self: Stage, value: str) -> Stage:
        return self._set(decimalMark=value)

    def setDropSerialNumbers(self: Stage, value: bool) -> Stage:
        return self._set(dropSerialNumbers=value)

    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setInputCols(self: Stage, value: list[str]) -> Stage:
        return self._set(inputCols=value)

    def setLabelCol(self: Stage, value: str) -> Stage:
        return self._set(labelCol=value)

    def setMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(missingValues=value)

    def setNotMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(notMissingValues=value)

    def setNumericCols(self: Stage, value: list[str]) -> Stage:
        return self._set(numericCols=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)

    def setScaling(self: Stage, value: str) -> Stage:
        return self._set(scaling=value)

    def setWeightCol(self: Stage, value: str) -> Stage:
        return self._set(weightCol=value)


class _TableEncoderModel(Params):
    def setDateOrder(self: Stage, value: str) -> Stage:
        return self._set(dateOrder=value)

    def setDecimalMark(self: Stage, value: str) -> Stage:
        return self._set(decimalMark=value)

    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(missingValues=value)

    def setNotMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(notMissingValues=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)

    def setScaling(self: Stage, value: str) -> Stage:
        return self._set(scaling=value)


class _TableEncoderParams(Params):
    dropSerialNumbers: Param[bool] = param(
        "dropSerialNumbers",
        "Whether to leave out whole numbers that never repeat, and count the rows or are named "
        "like an identifier.",
        TypeConverters.toBoolean,
    )

    def getDropSerialNumbers(self) -> bool:
        return self.getOrDefault(self.dropSerialNumbers)

    labelCol: Param[str] = param(
        "labelCol",
        "The label, for the target encoding of categories that are too many to one-hot encode. "
        "Unset, a column called label is only left out.",
        TypeConverters.toString,
    )

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    outputCol: Param[str] = param(
        "outputCol",
        "The output column, of vectors.",
        TypeConverters.toString,
    )

    def getOutputCol(self) -> str:
        return self.getOrDefault(self.outputCol)

    scaling: Param[str] = param(
        "scaling",
        "Whether numbers are scaled robustly and get a piecewise-linear encoding, or only run "
        "from 0 to 1 beside one 0/1 value for each category. Takes one of robust, range.",
        TypeConverters.toString,
    )

    def getScaling(self) -> str:
        return self.getOrDefault(self.scaling)


class _TableModelSetters(Params):
    def setContributionsCol(self: Stage, value: str) -> Stage:
        return self._set(contributionsCol=value)

    def setDateOrder(self: Stage, value: str) -> Stage:
        return self._set(dateOrder=value)

    def setDecimalMark(self: Stage, value: str) -> Stage:
        return self._set(decimalMark=value)

    def setHandleInvalid(self: Stage, value: str) -> Stage:
        return self._set(handleInvalid=value)

    def setMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(missingValues=value)

    def setNotMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(notMissingValues=value)

    def setPredictionCol(self: Stage, value: str) -> Stage:
        return self._set(predictionCol=value)


class _TableParams(Params):
    contributionsCol: Param[str] = param(
        "contributionsCol",
        "A map from each input column to its part in the prediction, on the scale of the link. "
        "Unset, there is none.",
        TypeConverters.toString,
    )

    def getContributionsCol(self) -> str:
        return self.getOrDefault(self.contributionsCol)

    effort: Param[str] = param(
        "effort",
        "How much time the fit may spend. It sets numComponents, cellSize and numPartitionings "
        "where those are unset. Takes one of quick, normal, thorough.",
        TypeConverters.toString,
    )

    def getEffort(self) -> str:
        return self.getOrDefault(self.effort)

    excludeCols: Param[list[str]] = param(
        "excludeCols",
        "Columns to leave out of the inputs.",
        TypeConverters.toListString,
    )

    def getExcludeCols(self) -> list[str]:
        return self.getOrDefault(self.excludeCols)

    groupCol: Param[str] = param(
        "groupCol",
        "A key such as a customer, which is no input unless inputCols names it. Every choice is "
        "then validated on whole groups.",
        TypeConverters.toString,
    )

    def getGroupCol(self) -> str:
        return self.getOrDefault(self.groupCol)

    labelCol: Param[str] = param(
        "labelCol",
        "The column to predict, typed or as text. Rows without one are skipped and counted.",
        TypeConverters.toString,
    )

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    listCols: Param[list[str]] = param(
        "listCols",
        "Columns to read as lists of items, whatever they look like.",
        TypeConverters.toListString,
    )

    def getListCols(self) -> list[str]:
        return self.getOrDefault(self.listCols)

    predictionCol: Param[str] = param(
        "predictionCol",
        "The prediction: a double for a numeric label, and otherwise the class in the type of the "
        "label.",
        TypeConverters.toString,
    )

    def getPredictionCol(self) -> str:
        return self.getOrDefault(self.predictionCol)

    structure: Param[str] = param(
        "structure",
        "Which parts the model may have: all, the additive part alone, or just a line for each "
        "number and a weight for each category. Takes one of full, additive, linear.",
        TypeConverters.toString,
    )

    def getStructure(self) -> str:
        return self.getOrDefault(self.structure)

    textCols: Param[list[str]] = param(
        "textCols",
        "Columns to read as words, whatever they look like.",
        TypeConverters.toListString,
    )

    def getTextCols(self) -> list[str]:
        return self.getOrDefault(self.textCols)

    timeCol: Param[str] = param(
        "timeCol",
        "The date or number that orders the rows, and is always an input. Every choice is then "
        "validated on later rows. Unset, a date is looked for.",
        TypeConverters.toString,
    )

    def getTimeCol(self) -> str:
        return self.getOrDefault(self.timeCol)

    validationIndicatorCol: Param[str] = param(
        "validationIndicatorCol",
        "A boolean column whose true rows validate every choice. The final model is trained on "
        "them too.",
        TypeConverters.toString,
    )

    def getValidationIndicatorCol(self) -> str:
        return self.getOrDefault(self.validationIndicatorCol)


class _TableRegressionModel(Params):
    def setCoverage(self: Stage, value: float) -> Stage:
        return self._set(coverage=value)

    def setLowerCol(self: Stage, value: str) -> Stage:
        return self._set(lowerCol=value)

    def setUpperCol(self: Stage, value: str) -> Stage:
        return self._set(upperCol=value)


class _TableRegressor(Params):
    def setCoverage(self: Stage, value: float) -> Stage:
        return self._set(coverage=value)

    def setExposureCol(self: Stage, value: str) -> Stage:
        return self._set(exposureCol=value)

    def setFamily(self: Stage, value: str) -> Stage:
        return self._set(family=value)

    def setLowerCol(self: Stage, value: str) -> Stage:
        return self._set(lowerCol=value)

    def setUpperCol(self: Stage, value: str) -> Stage:
        return self._set(upperCol=value)


class _TableRegressorParams(Params):
    coverage: Param[float] = param(
        "coverage",
        "The share of labels that the intervals should hold. Takes 0.01 to 0.9999.",
        TypeConverters.toFloat,
    )

    def getCoverage(self) -> float:
        return self.getOrDefault(self.coverage)

    exposureCol: Param[str] = param(
        "exposureCol",
        "A time or size that the label is in proportion to, such as the years that a policy ran.",
        TypeConverters.toString,
    )

    def getExposureCol(self) -> str:
        return self.getOrDefault(self.exposureCol)

    family: Param[str] = param(
        "family",
        "How the variance of the label goes with its mean. All but gaussian have a log link, and "
        "auto lets held-out rows choose. Takes one of auto, gaussian, poisson, gamma, tweedie.",
        TypeConverters.toString,
    )

    def getFamily(self) -> str:
        return self.getOrDefault(self.family)

    lowerCol: Param[str] = param(
        "lowerCol",
        "The lower end of the interval of each row. Unset, there is none.",
        TypeConverters.toString,
    )

    def getLowerCol(self) -> str:
        return self.getOrDefault(self.lowerCol)

    upperCol: Param[str] = param(
        "upperCol",
        "The upper end of the interval of each row. Unset, there is none.",
        TypeConverters.toString,
    )

    def getUpperCol(self) -> str:
        return self.getOrDefault(self.upperCol)


class _TableSetters(Params):
    def setAggregationDepth(self: Stage, value: int) -> Stage:
        return self._set(aggregationDepth=value)

    def setAlpha(self: Stage, value: float) -> Stage:
        return self._set(alpha=value)

    def setCategoricalCols(self: Stage, value: list[str]) -> Stage:
        return self._set(categoricalCols=value)

    def setCellSize(self: Stage, value: int) -> Stage:
        return self._set(cellSize=value)

    def setCells(self: Stage, value: str) -> Stage:
        return self._set(cells=value)

    def setEffort(self: Stage, value: str) -> Stage:
        return self._set(effort=value)

    def setExcludeCols(self: Stage, value: list[str]) -> Stage:
        return self._set(excludeCols=value)

    def setGroupCol(self: Stage, value: str) -> Stage:
        return self._set(groupCol=value)

    def setInputCols(self: Stage, value: list[str]) -> Stage:
        return self._set(inputCols=value)

    def setKernel(self: Stage, value: str) -> Stage:
        return self._set(kernel=value)

    def setLabelCol(self: Stage, value: str) -> Stage:
        return self._set(labelCol=value)

    def setListCols(self: Stage, value: list[str]) -> Stage:
        return self._set(listCols=value)

    def setMaxIter(self: Stage, value: int) -> Stage:
        return self._set(maxIter=value)

    def setMaxModelBytes(self: Stage, value: int) -> Stage:
        return self._set(maxModelBytes=value)

    def setMaxSeconds(self: Stage, value: float) -> Stage:
        return self._set(maxSeconds=value)

    def setNu(self: Stage, value: float) -> Stage:
        return self._set(nu=value)

    def setNumComponents(self: Stage, value: int) -> Stage:
        return self._set(numComponents=value)

    def setNumPartitionings(self: Stage, value: int) -> Stage:
        return self._set(numPartitionings=value)

    def setNumericCols(self: Stage, value: list[str]) -> Stage:
        return self._set(numericCols=value)

    def setOrder(self: Stage, value: int) -> Stage:
        return self._set(order=value)

    def setPrecision(self: Stage, value: str) -> Stage:
        return self._set(precision=value)

    def setProjection(self: Stage, value: str) -> Stage:
        return self._set(projection=value)

    def setRegParam(self: Stage, value: float) -> Stage:
        return self._set(regParam=value)

    def setSeed(self: Stage, value: int) -> Stage:
        return self._set(seed=value)

    def setStructure(self: Stage, value: str) -> Stage:
        return self._set(structure=value)

    def setTextCols(self: Stage, value: list[str]) -> Stage:
        return self._set(textCols=value)

    def setTimeCol(self: Stage, value: str) -> Stage:
        return self._set(timeCol=value)

    def setTol(self: Stage, value: float) -> Stage:
        return self._set(tol=value)

    def setValidationIndicatorCol(self: Stage, value: str) -> Stage:
        return self._set(validationIndicatorCol=value)

    def setWeightCol(self: Stage, value: str) -> Stage:
        return self._set(weightCol=value)


class _TopKParams(Params):
    topK: Param[int] = param(
        "topK",
        "The most classes that topKCol lists. Takes 1 to 10000.",
        TypeConverters.toInt,
    )

    def getTopK(self) -> int:
        return self.getOrDefault(self.topK)

    topKCol: Param[str] = param(
        "topKCol",
        "An array of the likeliest classes, as structs of label and probability, the likeliest "
        "first. Unset, there is none.",
        TypeConverters.toString,
    )

    def getTopKCol(self) -> str:
        return self.getOrDefault(self.topKCol)


class Fastfood(
    _Fastfood,
    _FastfoodParams,
    _KernelParams,
    _KernelSetters,
    _MapParams,
    _StageParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "coef0": 1.0,
        "degree": 3,
        "exactLowTerms": False,
        "handleInvalid": "error",
        "inputCol": "features",
        "kernel": "rbf",
        "nu": 1.5,
        "numComponents": 2048,
        "order": 3,
        "precision": "double",
        "projection": "fastfood",
        "seed": 20130616,
    }


class FastfoodRegressor(
    _FastfoodRegressor,
    _KernelParams,
    _KernelSetters,
    _LearnerParams,
    _LearnerSetters,
    _MapParams,
    _RegressorParams,
    _SolverParams,
    _StageParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "basis": "auto",
        "cellSize": 1000,
        "cells": "auto",
        "coef0": 1.0,
        "degree": 3,
        "fitIntercept": True,
        "handleInvalid": "error",
        "kernel": "rbf",
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "nu": 1.5,
        "numComponents": 2048,
        "numPartitionings": 4,
        "order": 3,
        "precision": "float",
        "projection": "fastfood",
        "seed": 20130616,
        "standardization": "auto",
        "tol": 1.0e-4,
        "varianceComponents": 2048,
    }


class FastfoodClassifier(
    _ClassifierParams,
    _FastfoodClassifier,
    _KernelParams,
    _KernelSetters,
    _LearnerParams,
    _LearnerSetters,
    _MapParams,
    _SolverParams,
    _StageParams,
    _TopKParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "basis": "auto",
        "cellSize": 1000,
        "cells": "auto",
        "coef0": 1.0,
        "degree": 3,
        "fitIntercept": True,
        "handleInvalid": "error",
        "kernel": "rbf",
        "loss": "logistic",
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "nu": 1.5,
        "numComponents": 2048,
        "numPartitionings": 4,
        "order": 3,
        "precision": "float",
        "projection": "fastfood",
        "seed": 20130616,
        "standardization": "auto",
        "tol": 1.0e-4,
        "topK": 5,
    }


class TableEncoder(
    _ReadingParams,
    _StageParams,
    _TableEncoder,
    _TableEncoderParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "categoricalCols": [],
        "dateOrder": "auto",
        "decimalMark": "auto",
        "dropSerialNumbers": False,
        "handleInvalid": "error",
        "missingValues": [],
        "notMissingValues": [],
        "numericCols": [],
        "outputCol": "features",
        "scaling": "robust",
    }


class MetricLearner(
    _MetricLearner,
    _MetricParams,
    _StageParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "featuresCol": "features",
        "handleInvalid": "error",
        "labelCol": "label",
        "labelType": "auto",
        "maxIter": 120,
        "seed": 20130616,
    }


class TableRegressor(
    _MapParams,
    _ReadingParams,
    _SolverParams,
    _StageParams,
    _TableModelSetters,
    _TableParams,
    _TableRegressor,
    _TableRegressorParams,
    _TableSetters,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "categoricalCols": [],
        "cells": "auto",
        "coverage": 0.95,
        "dateOrder": "auto",
        "decimalMark": "auto",
        "effort": "normal",
        "excludeCols": [],
        "family": "auto",
        "handleInvalid": "error",
        "kernel": "rbf",
        "labelCol": "label",
        "listCols": [],
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "missingValues": [],
        "notMissingValues": [],
        "nu": 1.5,
        "numericCols": [],
        "order": 3,
        "precision": "float",
        "predictionCol": "prediction",
        "projection": "fastfood",
        "seed": 20130616,
        "structure": "full",
        "textCols": [],
        "tol": 1.0e-4,
    }


class TableClassifier(
    _MapParams,
    _ReadingParams,
    _SolverParams,
    _StageParams,
    _TableClassifier,
    _TableClassifierParams,
    _TableModelSetters,
    _TableParams,
    _TableSetters,
    _TopKParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "categoricalCols": [],
        "cells": "auto",
        "dateOrder": "auto",
        "decimalMark": "auto",
        "effort": "normal",
        "exactLabels": False,
        "excludeCols": [],
        "handleInvalid": "error",
        "kernel": "rbf",
        "labelCol": "label",
        "listCols": [],
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "missingValues": [],
        "notMissingValues": [],
        "nu": 1.5,
        "numericCols": [],
        "order": 3,
        "precision": "float",
        "predictionCol": "prediction",
        "probabilityCol": "probability",
        "projection": "fastfood",
        "rawPredictionCol": "rawPrediction",
        "seed": 20130616,
        "structure": "full",
        "textCols": [],
        "tol": 1.0e-4,
        "topK": 5,
    }


class FastfoodModel(
    _FastfoodModel,
    _FastfoodParams,
    _KernelParams,
    _MapParams,
    _StageParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "coef0": 1.0,
        "degree": 3,
        "exactLowTerms": False,
        "handleInvalid": "error",
        "inputCol": "features",
        "kernel": "rbf",
        "nu": 1.5,
        "numComponents": 2048,
        "order": 3,
        "precision": "double",
        "projection": "fastfood",
        "seed": 20130616,
    }


class FastfoodRegressionModel(
    _FastfoodRegressionModel,
    _KernelParams,
    _LearnerParams,
    _MapParams,
    _RegressorParams,
    _SolverParams,
    _StageParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "basis": "auto",
        "cellSize": 1000,
        "cells": "auto",
        "coef0": 1.0,
        "degree": 3,
        "fitIntercept": True,
        "handleInvalid": "error",
        "kernel": "rbf",
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "nu": 1.5,
        "numComponents": 2048,
        "numPartitionings": 4,
        "order": 3,
        "precision": "float",
        "projection": "fastfood",
        "seed": 20130616,
        "standardization": "auto",
        "tol": 1.0e-4,
        "varianceComponents": 2048,
    }


class FastfoodClassificationModel(
    _ClassifierParams,
    _FastfoodClassificationModel,
    _KernelParams,
    _LearnerParams,
    _MapParams,
    _SolverParams,
    _StageParams,
    _TopKParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "basis": "auto",
        "cellSize": 1000,
        "cells": "auto",
        "coef0": 1.0,
        "degree": 3,
        "fitIntercept": True,
        "handleInvalid": "error",
        "kernel": "rbf",
        "loss": "logistic",
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "nu": 1.5,
        "numComponents": 2048,
        "numPartitionings": 4,
        "order": 3,
        "precision": "float",
        "projection": "fastfood",
        "seed": 20130616,
        "standardization": "auto",
        "tol": 1.0e-4,
        "topK": 5,
    }


class TableEncoderModel(
    _ReadingParams,
    _StageParams,
    _TableEncoderModel,
    _TableEncoderParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "categoricalCols": [],
        "dateOrder": "auto",
        "decimalMark": "auto",
        "dropSerialNumbers": False,
        "handleInvalid": "error",
        "missingValues": [],
        "notMissingValues": [],
        "numericCols": [],
        "outputCol": "features",
        "scaling": "robust",
    }


class MetricModel(
    _MetricModel,
    _MetricParams,
    _StageParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "featuresCol": "features",
        "handleInvalid": "error",
        "labelCol": "label",
        "labelType": "auto",
        "maxIter": 120,
        "seed": 20130616,
    }


class TableRegressionModel(
    _MapParams,
    _ReadingParams,
    _SolverParams,
    _StageParams,
    _TableModelSetters,
    _TableParams,
    _TableRegressionModel,
    _TableRegressorParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "categoricalCols": [],
        "cells": "auto",
        "coverage": 0.95,
        "dateOrder": "auto",
        "decimalMark": "auto",
        "effort": "normal",
        "excludeCols": [],
        "family": "auto",
        "handleInvalid": "error",
        "kernel": "rbf",
        "labelCol": "label",
        "listCols": [],
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "missingValues": [],
        "notMissingValues": [],
        "nu": 1.5,
        "numericCols": [],
        "order": 3,
        "precision": "float",
        "predictionCol": "prediction",
        "projection": "fastfood",
        "seed": 20130616,
        "structure": "full",
        "textCols": [],
        "tol": 1.0e-4,
    }


class TableClassificationModel(
    _MapParams,
    _ReadingParams,
    _SolverParams,
    _StageParams,
    _TableClassificationModel,
    _TableClassifierParams,
    _TableModelSetters,
    _TableParams,
    _TopKParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "categoricalCols": [],
        "cells": "auto",
        "dateOrder": "auto",
        "decimalMark": "auto",
        "effort": "normal",
        "exactLabels": False,
        "excludeCols": [],
        "handleInvalid": "error",
        "kernel": "rbf",
        "labelCol": "label",
        "listCols": [],
        "maxIter": 100,
        "maxModelBytes": 268435456,
        "missingValues": [],
        "notMissingValues": [],
        "nu": 1.5,
        "numericCols": [],
        "order": 3,
        "precision": "float",
        "predictionCol": "prediction",
        "probabilityCol": "probability",
        "projection": "fastfood",
        "rawPredictionCol": "rawPrediction",
        "seed": 20130616,
        "structure": "full",
        "textCols": [],
        "tol": 1.0e-4,
        "topK": 5,
    }


class FastfoodPipeline(
    _FastfoodParams,
    _FastfoodPipeline,
    _FastfoodPipelineParams,
    _KernelParams,
    _KernelSetters,
    _MapParams,
    _StageParams,
    StageParams,
):
    _defaults = {
        "aggregationDepth": 2,
        "alpha": 1.0,
        "coef0": 1.0,
        "degree": 3,
        "exactLowTerms": False,
        "handleInvalid": "error",
        "kernel": "rbf",
        "nu": 1.5,
        "numComponents": 2048,
        "order": 3,
        "precision": "double",
        "projection": "fastfood",
        "seed": 20130616,
        "standardization": "auto",
    }
