"""XGBoost's Spark estimator on one table, as a spark-submit job would run it."""

import os
import sys

from pyspark.ml import Pipeline
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.sql import DataFrame, SparkSession, functions
from xgboost.spark import SparkXGBRegressor


def read(spark: SparkSession, training: str, test: str) -> list[DataFrame]:
    if training.endswith(".parquet"):
        return [with_date_parts(spark.read.parquet(file)) for file in (training, test)]
    known = spark.read.csv(training, header=True, inferSchema=True)
    return [known, spark.read.csv(test, header=True, schema=known.schema)]


def with_date_parts(rows: DataFrame) -> DataFrame:
    """A date becomes its seconds, its hour and its weekday."""
    for name in [name for name, kind in rows.dtypes if kind.startswith("timestamp")]:
        date = rows[name].cast("timestamp")
        parts = {"hour": functions.hour(date), "weekday": functions.weekday(date)}
        rows = rows.withColumns({f"{name}_{part}": value for part, value in parts.items()})
        rows = rows.withColumn(name, date.cast("long"))
    return rows


def main(
    training: str, test: str, label: str, heap: str, rounds: str, depth: str, rate: str
) -> None:
    cores = os.cpu_count() or 1
    builder = SparkSession.builder.master(f"local[{cores}]").config("spark.ui.enabled", "false")
    builder.config("spark.driver.host", "127.0.0.1").config("spark.driver.memory", heap)
    known, unseen = read(builder.getOrCreate(), training, test)
    texts = [name for name, kind in known.dtypes if kind == "string"]
    numbers = known.drop(label, *texts).columns
    codes = [f"{name}_code" for name in texts]
    indexer = StringIndexer(inputCols=texts, outputCols=codes, handleInvalid="keep")
    assembler = VectorAssembler(inputCols=numbers + codes, outputCol="features")
    trees = SparkXGBRegressor(
        label_col=label,
        num_workers=cores,
        n_estimators=int(rounds),
        max_depth=int(depth),
        learning_rate=float(rate),
        feature_types=["q"] * len(numbers) + ["c"] * len(codes),
    )
    model = Pipeline(stages=[indexer, assembler, trees] if texts else [assembler, trees]).fit(known)
    print(RegressionEvaluator(labelCol=label).evaluate(model.transform(unseen)))


if __name__ == "__main__":
    main(*sys.argv[1:])
