"""The job beside LightGBM and MLlib's trees, on the shuffled panel of public tables."""

from pathlib import Path
from statistics import geometric_mean, mean

import boosting
import job
from jvm import Result, run_main
from tables import select, table

# Their errors turn most on the metric, whose descent varies with the seed.
SEED_SENSITIVE = ["forest", "eeg_eye_state", "kin40k"]


def lightgbm(one: job.Table) -> list[Result]:
    return [{"set": one.name, "learner": "LightGBM", **found} for found in boosting.measure(one)]


def measure(quick: bool, data: Path) -> list[Result]:
    results = []
    for one in job.tables(data, list(job.LABELS), quick):
        fits = [job.train(one, job.OURS, seed) for seed in job.SEEDS[: 1 if quick else None]]
        results.append(fits[0] | {key: mean(f[key] for f in fits) for key in ("error", "seconds")})
        results += [job.train(one, learner) for learner in (*job.checkouts(), job.QUICK)[1:]]
        results += lightgbm(one)
    return results


def measure_seeds(quick: bool, data: Path) -> list[Result]:
    sets = job.tables(data, SEED_SENSITIVE, quick)
    return [job.train(one, job.OURS, seed) for one in sets for seed in range(1, 2 if quick else 6)]


def report_seeds(results: list[Result]) -> str:
    rows = []
    for name in dict.fromkeys(result["set"] for result in results):
        errors = [result["error"] for result in select(results, set=name)]
        rows.append([name, *(f"{figure(errors):.4g}" for figure in (mean, min, max))])
    return table("Test error over five seeds", ["set", "mean", "least", "most"], rows)


def measure_mllib(quick: bool, data: Path) -> list[Result]:
    panel = job.tables(data, list(job.LABELS), quick)
    files = [part for t in panel for part in (t.name, t.training, t.test, t.label, t.task)]
    trees = run_main("baseline.MllibTrees", [25 if quick else 1, *files], heap="4g", quick=quick)
    return trees + [result for one in panel for result in lightgbm(one)]


def report(results: list[Result]) -> str:
    """Each peer is given its best model for each set, as picked on the test rows."""
    names = list(dict.fromkeys(result["set"] for result in results))
    known = (job.OURS, job.QUICK, job.EARLIER, "MLlib")
    learners = [one for one in known if select(results, learner=one)]

    def best(name: str, learner: str) -> Result:
        return min(select(results, set=name, learner=learner), key=lambda result: result["error"])

    figures = [
        [best(name, one)["error"] / best(name, "LightGBM")["error"] for one in learners]
        + [best(name, one)["seconds"] for one in ["LightGBM", *learners]]
        for name in names
    ]
    rows = [
        [name, f"{best(name, 'LightGBM')['error']:.4g}", *row]
        for name, row in zip(names, figures, strict=True)
    ]
    rows.append(["**geometric mean**", "", *map(geometric_mean, zip(*figures, strict=True))])
    header = ["set", "LightGBM's error", *(f"{one} over that" for one in learners)]
    header += [f"{one}, s" for one in ["LightGBM", *learners]]
    return table("Test error, and time", header, rows)
