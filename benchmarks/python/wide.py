"""Embeddings, pixels and TF-IDF: our defaults beside a linear model and the exact kernel."""

import gzip
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
import pandas as pd
from sklearn.datasets import load_svmlight_file

import job
import wide_peers
from jvm import Result, run_main
from tables import select, table
from wide_peers import Rows


class WideSet(NamedTuple):
    name: str
    task: str
    width: int
    training: Path
    test: Path

    def read(self, file: Path) -> Rows:
        if file.suffix == ".parquet":
            rows = pd.read_parquet(file)
            return np.stack(rows["features"]), rows["label"].to_numpy()
        inputs, labels = load_svmlight_file(
            str(file), n_features=self.width, dtype=np.float32, zero_based=False
        )
        return inputs, labels


def written(name: str, training: Rows, test: Rows) -> WideSet:
    job.SCRATCH.mkdir(parents=True, exist_ok=True)
    files = [job.SCRATCH / f"{name}.{part}.parquet" for part in ("train", "test")]
    for file, (inputs, labels) in zip(files, (training, test), strict=True):
        rows = pd.DataFrame({"features": list(inputs), "label": labels.astype(float)})
        rows.to_parquet(file, row_group_size=5000)
    return WideSet(name, "classification", training[0].shape[1], files[0], files[1])


def sets(data: Path, quick: bool) -> list[WideSet]:
    folder = data / "wide"
    found = []
    for entry in pd.read_csv(folder / "peers.tsv", sep="\t").to_dict("records"):
        training, test = (next(folder.glob(f"{entry['name']}.{p}.*")) for p in ("train", "test"))
        found.append(WideSet(entry["name"], entry["task"], entry["width"], training, test))
    if not quick:
        return found
    inputs, labels = found[0].read(found[0].test)
    return [written("head", *[(inputs[i:240:2], labels[i:240:2] % 3) for i in (0, 1)])]


def ours(
    chosen: list[WideSet], kinds: str, calls: int, quick: bool, learner: str = job.OURS
) -> list[Result]:
    arguments = [calls, kinds, *(part for one in chosen for part in one)]
    library = job.checkouts()[learner]
    return run_main("speed.WideBenchmark", arguments, quick=quick, library=library)


def measure(quick: bool, data: Path) -> list[Result]:
    chosen = sets(data, quick)
    results = ours(chosen, "learner,table", 5 if quick else 500, quick)
    if job.EARLIER in job.checkouts():
        earlier = ours(chosen, "learner", 0, quick, job.EARLIER)
        results += [{**result, "learner": job.EARLIER} for result in earlier]
    for one in chosen:
        rows = one.read(one.training), one.read(one.test)
        peers = wide_peers.measure(*rows, one.task == "classification")
        results += [{"set": one.name, **result} for result in peers]
    rate = run_main("speed.PassBenchmark", [20, 1] if quick else [6000, 12], quick=quick)[0]
    return [*results, {**rate, "sgemm": wide_peers.sgemm_rate(64 if quick else 2048)}]


def report(results: list[Result]) -> str:
    *fits, rate = results
    names = list(dict.fromkeys(result["set"] for result in fits))
    learners = list(dict.fromkeys(result["learner"] for result in fits))

    def column(learner: str, key: str) -> list[float]:
        return [select(fits, set=name, learner=learner)[0][key] for name in names]

    exact = column("exact kernel", "error")
    rows = []
    for learner in learners:
        errors = column(learner, "error")
        ratios = [max(own, 1e-9) / max(peer, 1e-9) for own, peer in zip(errors, exact, strict=True)]
        rows.append([learner, *errors, geometric_mean(ratios), sum(column(learner, "seconds"))])
    rows.append(["a served row, µs", *(m or "" for m in column("learner", "micros")), "", ""])
    header = ["", *names, "over the exact kernel", "seconds in all"]
    speed = [[rate["pass"], rate["sgemm"], rate["pass"] / rate["sgemm"]]]
    return table("Share of wrong classes, or RMSE", header, rows) + table(
        "GFLOP/s on one core", ["a pass with 100 classes", "sgemm", "ratio"], speed
    )


def pixels(folder: Path) -> WideSet:
    def part(name: str) -> Rows:
        images, labels = (
            gzip.decompress((folder / f"{name}-{kind}-ubyte.gz").read_bytes())
            for kind in ("images-idx3", "labels-idx1")
        )
        classes = np.frombuffer(labels, np.uint8, offset=8)
        values = np.frombuffer(images, np.uint8, offset=16).reshape(len(classes), -1)
        return values.astype(np.float32) / 255, classes

    return written("pixels", part("train"), part("t10k"))


def measure_pixels(quick: bool, folder: Path) -> list[Result]:
    one = pixels(folder)
    svc = wide_peers.measure_svc(one.read(one.training), one.read(one.test))
    return [svc] if quick else [*ours([one], "learner,mllib", 0, quick), svc]


def report_pixels(results: list[Result]) -> str:
    rows = [[result["learner"], result["error"], result["seconds"]] for result in results]
    return table("All of Fashion-MNIST", ["", "share wrong", "seconds"], rows)
