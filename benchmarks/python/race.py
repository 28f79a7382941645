"""Error against time: the job at each effort, beside XGBoost's Spark estimator at several sizes."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from matplotlib.figure import Figure

import job
from jvm import RESULTS, Result
from tables import select, table

SETS = ["flights3m", "forest", "protein", "kin40k", "ailerons"]
PEER = "XGBoost on Spark"
# Rounds, depth and learning rate. The first is its default, and each takes longer than the last.
SIZES = [(100, 6, 0.3), (500, 12, 0.1), (400, 20, 0.1)]
# The peer may take this many times our seconds at normal effort, and always this long.
PATIENCE, LEAST_SECONDS = 2, 120


def xgboost(one: job.Table, size: tuple[int, int, float], limit: float) -> Result:
    python = Path(sys.prefix).parent / "benchmarks-xgboost" / "bin" / "python"
    app = Path(__file__).with_name("xgboost_app.py")
    heap = "4g" if one.large else "2g"
    command = list(map(str, [python, app, one.training, one.test, one.label, heap, *size]))
    env = {**os.environ, "PYSPARK_PYTHON": str(python), "SPARK_LOCAL_IP": "127.0.0.1"}
    env |= {"SPARK_LOCAL_HOSTNAME": "127.0.0.1"}
    env.pop("SPARK_HOME", None)
    result = {"set": one.name, "learner": PEER, "size": "{} rounds of depth {}".format(*size)}
    started = time.perf_counter()
    # In a session of its own, so that its JVM and its workers end with it.
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, start_new_session=True) as run:
        try:
            printed = run.communicate(timeout=limit)[0]
        except subprocess.TimeoutExpired:
            os.killpg(run.pid, signal.SIGKILL)
            return {**result, "seconds": limit}
    if run.returncode:
        raise SystemExit(f"{result} failed; its error is above.")
    scored = {"error": float(printed.split()[-1]), "seconds": time.perf_counter() - started}
    print(result, scored, file=sys.stderr, flush=True)
    return {**result, **scored}


def measure(quick: bool, data: Path) -> list[Result]:
    results = []
    for one in job.tables(data, SETS, quick):
        for size, learner in (("quick", job.QUICK), ("normal", job.OURS)):
            results.append({**job.train(one, learner), "learner": job.OURS, "size": size})
        limit = max(LEAST_SECONDS, PATIENCE * results[-1]["seconds"])
        for peer_size in [] if quick else SIZES:
            results.append(xgboost(one, peer_size, limit))
            if "error" not in results[-1]:
                break
    return results


def report(results: list[Result]) -> str:
    names = list(dict.fromkeys(result["set"] for result in results))
    figure = Figure(figsize=(13, 3), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names, strict=True):
        for learner, style in ((job.OURS, "o-"), (PEER, "s--")):
            points = [r for r in select(results, set=name, learner=learner) if "error" in r]
            axes.plot(
                [r["seconds"] for r in points], [r["error"] for r in points], style, label=learner
            )
        axes.set(title=name, xlabel="Seconds", xlim=0)
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("Test RMSE")
    handles = figure.axes[0].get_legend_handles_labels()[0]
    figure.legend(handles=handles, loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(RESULTS / "race.png", dpi=100)

    def entry(found: list[Result]) -> str:
        if not found:
            return ""
        r = found[0]
        outcome = f"{r['error']:.4g} in" if "error" in r else "stopped at"
        return f"{outcome} {r['seconds']:.0f} s"

    rows = [
        [f"{learner}, {size}"]
        + [entry(select(results, set=name, learner=learner, size=size)) for name in names]
        for learner, size in dict.fromkeys((r["learner"], r["size"]) for r in results)
    ]
    return table("Test RMSE, and the whole command's time", ["", *names], rows)
