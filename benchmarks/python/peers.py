"""Times one peer's RBF features on one core, and prints the results as JSON.

Usage: peers.py PEER SECONDS SHAPE...   where a shape is d/n: d inputs and n frequencies.
"""

import contextlib
import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_info, threadpool_limits

Rows = NDArray[Any]
FeatureMap = Callable[[Rows], Rows]

BATCH_SIZES = (1, 4, 16, 64, 256, 1024)
TYPES: dict[str, Any] = {"double": np.float64, "float": np.float32}


def dense(d: int, n: int, dtype: Any) -> FeatureMap:
    matrix = np.random.default_rng(1).standard_normal((d, n), dtype=dtype)
    matrix /= np.sqrt(d)
    amplitude = dtype(1 / np.sqrt(n))
    buffers: dict[int, tuple[Rows, Rows]] = {}

    def features(rows: Rows) -> Rows:
        if len(rows) not in buffers:
            buffers[len(rows)] = (
                np.empty((len(rows), n), dtype),
                np.empty((len(rows), 2 * n), dtype),
            )
        angles, out = buffers[len(rows)]
        np.matmul(rows, matrix, out=angles)
        np.cos(angles, out=out[:, :n])
        np.sin(angles, out=out[:, n:])
        out *= amplitude
        return out

    return features


def rbf_sampler(d: int, n: int, dtype: Any) -> FeatureMap:
    from sklearn.kernel_approximation import RBFSampler

    sampler = RBFSampler(gamma=1 / (2 * d), n_components=2 * n, random_state=1)
    transform: FeatureMap = sampler.fit(np.zeros((1, d), dtype)).transform
    return transform


def extra_fastfood(d: int, n: int, dtype: Any) -> FeatureMap:
    """Computes in double, whatever it is given."""
    from sklearn_extra.kernel_approximation import Fastfood

    fastfood = Fastfood(sigma=np.sqrt(d), n_components=n, random_state=1)
    transform: FeatureMap = fastfood.fit(np.zeros((1, d))).transform
    return transform


def xgpr(d: int, n: int, dtype: Any) -> FeatureMap:
    with contextlib.redirect_stdout(sys.stderr):
        from xGPR.kernels import KERNEL_NAME_TO_CLASS

    kernel = KERNEL_NAME_TO_CLASS["RBF"](
        (1, d), 2 * n, double_precision=dtype is np.float64, kernel_spec_parms={"intercept": False}
    )
    kernel.set_hyperparams(np.array([1, 1 / np.sqrt(d)]), logspace=False)
    transform: FeatureMap = kernel.transform_x
    return transform


PEERS = {
    "numpy-dense": dense,
    "RBFSampler": rbf_sampler,
    "scikit-learn-extra": extra_fastfood,
    "xGPR": xgpr,
}


def microseconds_per_row(features: FeatureMap, rows: Rows, seconds: float) -> float:
    """The best of five spells, as for JMH's iterations, or of fewer where calls are slow."""
    best = float("inf")
    deadline = time.perf_counter() + seconds
    for spell in range(5):
        start = time.perf_counter()
        if spell >= 2 and start > deadline:
            break
        calls = 0
        while (elapsed := time.perf_counter() - start) < seconds / 5 or calls == 0:
            features(rows)
            calls += 1
        best = min(best, elapsed / calls)
    return best / len(rows) * 1e6


def check(features: FeatureMap, rows: Rows, n: int) -> None:
    first, second = features(rows[:2])
    exact = np.exp(-np.sum((rows[0] - rows[1]) ** 2) / (2 * rows.shape[1]))
    if len(first) != 2 * n or not abs(first @ second - exact) < 6 / np.sqrt(n):
        raise RuntimeError(f"{len(first)} features give {first @ second} for {exact}.")


def measure(peer: str, shape: str, precision: str, seconds: float) -> dict[str, Any]:
    d, n = map(int, shape.split("/"))
    features = PEERS[peer](d, n, TYPES[precision])
    rows = np.random.default_rng(2).standard_normal((BATCH_SIZES[-1], d), dtype=TYPES[precision])
    times: dict[int, float] = {}
    with threadpool_limits(1):
        check(features, rows, n)
        for size in BATCH_SIZES:
            # Between one row and a full batch, a large matrix only costs time to measure.
            if peer in ("numpy-dense", "RBFSampler") and d * n > 2**26 and size in (4, 16, 64):
                continue
            if size <= 256 or d * n <= 2**24:
                times[size] = microseconds_per_row(features, rows[:size], seconds)
    best = min(times, key=lambda size: times[size])
    return {
        "peer": peer,
        "shape": shape,
        "precision": precision,
        "oneRow": times[1],
        "best": times[best],
        "batch": best,
        "blas": sorted(
            {pool["architecture"] for pool in threadpool_info() if "architecture" in pool}
        ),
    }


def main() -> None:
    peer, seconds, *shapes = sys.argv[1:]
    results = [
        measure(peer, shape, precision, float(seconds)) for shape in shapes for precision in TYPES
    ]
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()
