"""What FastfoodPipeline needs beyond its generated Params: a Param that holds another stage."""

from typing import Any

from pyspark.ml.classification import LinearSVC, LogisticRegression
from pyspark.ml.param import Param
from pyspark.ml.regression import LinearRegression
from pyspark.ml.wrapper import JavaParams

from sparkfastfood._stage import Stage, param

Learner = LinearRegression | LinearSVC | LogisticRegression


def _to_learner(value: Any) -> Any:
    if hasattr(value, "_gateway_client"):  # Java's, from a pipeline that was loaded.
        value = JavaParams._from_java(value)
    if not isinstance(value, Learner):
        raise TypeError("It takes MLlib's LinearRegression, LinearSVC or LogisticRegression.")
    return value


class HasLearner(JavaParams):
    learner: Param[Learner] = param(
        "learner", "MLlib's LinearRegression, LinearSVC or LogisticRegression.", _to_learner
    )

    def getLearner(self) -> Learner:
        return self.getOrDefault(self.learner)

    def setLearner(self: Stage, value: Learner) -> Stage:
        return self._set(learner=value)

    def _make_java_param_pair(self, param: Param[Any], value: Any) -> Any:
        java_value = value._to_java() if param.name == "learner" else value
        return super()._make_java_param_pair(param, java_value)

    def copy(self, extra: dict[Param[Any], Any] | None = None) -> Any:
        """The extra Params may be the learner's, as in a grid for CrossValidator."""
        copy = super().copy(extra)
        if copy.isSet(copy.learner):
            copy.setLearner(copy.getLearner().copy(extra))
        return copy
