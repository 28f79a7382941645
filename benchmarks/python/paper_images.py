"""The paper's image experiment."""

import gzip
import random
import struct
from pathlib import Path

from PIL import Image

from jvm import Result, run_main
from tables import select, table

SIDE = 4
CLASSES = 3
MADE_UP = 120
METHODS = {"fastfood": "Fastfood", "fourier": "FFT Fastfood", "dense": "Random Kitchen Sinks"}


def measure(quick: bool, folder: Path) -> list[Result]:
    sizes = [16, 20] if quick else [16384, 500]
    return run_main("images.ImageExperiment", [folder, *sizes], heap="8g", quick=quick)


def made_up_pixels(part: str, index: int, channels: int) -> bytes:
    """Noise, with one bright value that gives the class away."""
    noise = random.Random(f"{part}{index}")
    size = SIDE * SIDE * channels
    return bytes(255 if i == index % CLASSES else noise.randrange(128) for i in range(size))


def make_up_png(folder: Path) -> Path:
    """Tiny images laid out as CIFAR-10's are, for the quick mode."""
    for part in ("train", "test"):
        for index in range(MADE_UP):
            file = folder / part / str(index % CLASSES) / f"{index}.png"
            file.parent.mkdir(parents=True, exist_ok=True)
            Image.frombytes("RGB", (SIDE, SIDE), made_up_pixels(part, index, 3)).save(file)
    return folder


def make_up_idx(folder: Path) -> Path:
    """The same in Fashion-MNIST's format."""
    folder.mkdir(parents=True, exist_ok=True)
    for part in ("train", "t10k"):
        images = struct.pack(">4i", 0x803, MADE_UP, SIDE, SIDE)
        images += b"".join(made_up_pixels(part, index, 1) for index in range(MADE_UP))
        labels = struct.pack(">2i", 0x801, MADE_UP) + bytes(i % CLASSES for i in range(MADE_UP))
        (folder / f"{part}-images-idx3-ubyte.gz").write_bytes(gzip.compress(images))
        (folder / f"{part}-labels-idx1-ubyte.gz").write_bytes(gzip.compress(labels))
    return folder


def percent(result: Result) -> str:
    return f"{result['accuracy']:.1%}"


def passes(result: Result) -> str:
    return str(result["passes"]) + ("" if result["converged"] else ", not converged")


def scored(r: Result) -> list[object]:
    if r["kind"] == "linear":
        return [r["inputs"], "Linear", "", r["seconds"], percent(r)]
    model = f"{METHODS[r['projection']]}, {r['kernel']}, {r['loss']}"
    return [r["inputs"], model, passes(r), r["seconds"], percent(r)]


def report(name: str, results: list[Result]) -> str:
    choices = [
        [r["inputs"], r["kernel"], r["loss"], r["sigma"], passes(r), percent(r)]
        for r in select(results, kind="validation")
    ]
    tests = [scored(r) for r in results if r["kind"] in ("linear", "test")]
    timed = select(results, kind="time")
    times = [
        [
            METHODS[r["projection"]],
            r["training"],
            r["training"] / timed[0]["training"],
            1e6 * r["predicting"],
            r["predicting"] / timed[0]["predicting"],
        ]
        for r in timed
    ]
    training = f"training on {timed[0]['images']} images, s"
    return (
        table(
            f"{name}: choices on the validation images",
            ["inputs", "kernel", "loss", "σ", "passes", "accuracy"],
            choices,
        )
        + table(
            f"{name}: the test images",
            ["inputs", "model", "passes", "training, s", "accuracy"],
            tests,
        )
        + table(
            f"{name}: time on the plain pixels",
            ["map", training, "ratio", "predicting one, µs", "ratio"],
            times,
        )
    )
