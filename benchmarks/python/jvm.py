"""Runs the Java side of the benchmarks."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

MODULE = Path(__file__).resolve().parents[1]
RESULTS = MODULE / "target" / "results"
SIMD = "--add-modules=jdk.incubator.vector"

Result = dict[str, Any]


def java(home: str | None = None) -> str:
    home = home or os.environ.get("JAVA_HOME")
    return str(Path(home, "bin", "java")) if home else "java"


def class_path(library: Path = MODULE.parent) -> str:
    """With the library of the given checkout."""
    own = str(MODULE.parent / "spark-fastfood")
    dependencies = (MODULE / "target" / "classpath.txt").read_text()
    dependencies = dependencies.replace(own, str(library / "spark-fastfood"))
    return os.pathsep.join([str(MODULE / "target" / "classes"), dependencies])


def run_main(
    name: str,
    arguments: Sequence[object],
    heap: str = "2g",
    quick: bool = False,
    blas_threads: int = 1,
    library: Path = MODULE.parent,
) -> list[Result]:
    """Runs a class that prints JSON Lines, and shows each as it comes."""
    opened = ["lang", "lang.invoke", "io", "net", "nio", "util", "util.concurrent"]
    packages = [f"java.{package}" for package in opened] + ["sun.nio.ch", "sun.util.calendar"]
    logging = (MODULE.parent / "conf" / "log4j2.properties").as_uri()
    command = [java(), SIMD, f"-Xmx{heap}", f"-Dlog4j2.configurationFile={logging}"]
    # A quick run is over before the optimising compiler would pay.
    command += ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"] if quick else []
    command += [f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in packages]
    command += ["-cp", class_path(library), f"sparkfastfood.benchmarks.{name}"]
    command += map(str, arguments)
    # MLlib's tasks call BLAS from every core, and crawl if each call starts threads of its own.
    env = {**os.environ, "SPARK_LOCAL_IP": "127.0.0.1", "OPENBLAS_NUM_THREADS": str(blas_threads)}
    results = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as process:
        for line in process.stdout or []:
            print(line, end="", file=sys.stderr, flush=True)
            results += [json.loads(line)] if line.startswith("{") else []
    if process.returncode:
        raise SystemExit(f"{name} failed; its error is above.")
    return results


def run_jmh(
    pattern: str, flags: Sequence[str], quick: bool, home: str | None = None, **params: str
) -> list[Result]:
    """Gives each benchmark's best iteration, in microseconds a row."""
    warm_up = "700ms" if SIMD in flags else "150ms"
    schedule = ["-wi", "0", "-i", "1"] if quick else ["-wi", "4", "-w", warm_up, "-i", "10"]
    with tempfile.NamedTemporaryFile(suffix=".json") as report:
        command = [java(home), "-cp", class_path(), "org.openjdk.jmh.Main", pattern, *schedule]
        command += ["-r", "100ms", "-f", "1", "-foe", "true", "-rf", "json", "-rff", report.name]
        command += ["-jvmArgs", " ".join(["-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch", *flags])]
        for name, value in params.items():
            command += ["-p", f"{name}={value}"]
        finished = subprocess.run(command, capture_output=True, text=True)
        if finished.returncode:
            raise RuntimeError(finished.stdout + finished.stderr)
        return [
            {
                **entry["params"],
                "method": entry["benchmark"].rsplit(".", 1)[1],
                "micros": min(entry["primaryMetric"]["rawData"][0]),
            }
            for entry in json.load(report)
        ]
