"""How the job's time grows with rows of text, from a vocabulary of a million words."""

import json
from pathlib import Path

import numpy as np

import job
from jvm import Result
from tables import table

WORDS = 50
NOISE = 0.5


def write(file: Path, rows: int, vocabulary: int) -> None:
    """Words are as frequent as Zipf's law has them, and each adds its own amount to the label."""
    random = np.random.default_rng(1)
    letters = str.maketrans("0123456789", "ghijklmnop")
    words = np.array([f"w{i}".translate(letters) for i in range(vocabulary)], dtype=object)
    effects = random.normal(0, WORDS**-0.5, vocabulary)
    with file.open("w") as out:
        out.write("text,label\n")
        for start in range(0, rows, 10_000):
            drawn = (vocabulary ** random.random((min(10_000, rows - start), WORDS))).astype(int)
            labels = effects[drawn].sum(1) + random.normal(0, NOISE, len(drawn))
            for row, label in zip(words[drawn], labels, strict=True):
                out.write(f"{' '.join(row)},{label:.4f}\n")


def measure(quick: bool) -> list[Result]:
    checkout = job.checkouts()[job.OURS]
    job.build(checkout)
    job.SCRATCH.mkdir(parents=True, exist_ok=True)
    file = job.SCRATCH / "text.csv"
    results = []
    for rows in [600] if quick else [10**5, 10**6]:
        write(file, rows, 100 if quick else 10**6)
        printed, seconds = job.run(checkout, "train", "--json", "--input", file, "--test-share", 0)
        scores = json.loads(printed)["validations"][0]
        results.append({"rows": rows, "seconds": seconds, "rmse": scores["rmse"]})
    file.unlink()
    return results


def report(results: list[Result]) -> str:
    rows = [
        [r["rows"], r["seconds"], r["seconds"] / results[0]["seconds"], r["rmse"]] for r in results
    ]
    header = ["rows", "seconds", "over the first", "held-out RMSE"]
    return table(f"Rows of {WORDS} words, with noise of {NOISE}, in a heap of 2 GB", header, rows)
