"""XGBoost's Spark estimator on one table of numbers, as a spark-submit job would run it."""

import os
import sys

from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import SparkSession
from xgboost.spark import SparkXGBRegressor


def main(training: str, test: str, label: str, rounds: str, depth: str, rate: str) -> None:
    cores = os.cpu_count() or 1
    builder = SparkSession.builder.master(f"local[{cores}]").config("spark.ui.enabled", "false")
    builder.config("spark.driver.host", "127.0.0.1").config("spark.driver.memory", "2g")
    spark = builder.getOrCreate()
    known = spark.read.csv(training, header=True, inferSchema=True)
    unseen = spark.read.csv(test, header=True, schema=known.schema)
    assembler = VectorAssembler(inputCols=known.drop(label).columns, outputCol="features")
    model = SparkXGBRegressor(
        label_col=label,
        num_workers=cores,
        n_estimators=int(rounds),
        max_depth=int(depth),
        learning_rate=float(rate),
    ).fit(assembler.transform(known))
    print(
        RegressionEvaluator(labelCol=label).evaluate(model.transform(assembler.transform(unseen)))
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
