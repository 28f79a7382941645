"""Runs programs on the Spark that a virtual environment's pyspark package carries."""

import os
import subprocess
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
LIBRARY = ROOT / "spark-fastfood/target/spark-fastfood-0.1.0.jar"
LAPTOP = ["--properties-file", ROOT / "conf/spark-defaults-laptop.conf"]
# Short runs start sooner without the optimising compiler, and so test the scalar path.
QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:MetaspaceSize=512m"
# As in bin/fastfood: the optimising compiler takes our loops first, and not Spark's start.
PATIENT_JVM = (
    "-XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=20000"
    " -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=400000 -XX:CompileCommand=quiet"
    " -XX:CompileCommand=CompileThresholdScaling,sparkfastfood.numeric.*::*,0.04 -XX:+UseSerialGC"
)


def python(line):
    return ROOT / ".venv" / line / "bin/python"


def home(line):
    return next((ROOT / ".venv" / line).glob("lib/*/site-packages/pyspark"))


def environment(line, **more):
    return {
        **os.environ,
        "SPARK_HOME": str(home(line)),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "localhost",
        "SPARK_SCALA_VERSION": "2.12" if line == "spark3" else "2.13",
        "PYSPARK_PYTHON": str(python(line)),
        **more,
    }


def run(command, cwd, env=None):
    finished = subprocess.run(
        list(map(str, command)), cwd=cwd, env=env, capture_output=True, text=True, timeout=1200
    )
    assert finished.returncode == 0, finished.stdout[-3000:] + finished.stderr[-6000:]
    return finished.stdout


def submit(line, arguments, cwd, **more):
    logging = f"-Dlog4j2.configurationFile={(ROOT / 'conf/log4j2.properties').as_uri()}"
    more["SPARK_SUBMIT_OPTS"] = f"{logging} {more.get('SPARK_SUBMIT_OPTS', '')}"
    return run(
        [home(line) / "bin/spark-submit", *LAPTOP, *arguments], cwd, environment(line, **more)
    )
