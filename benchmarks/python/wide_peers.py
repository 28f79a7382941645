"""The peers on wide vectors: a linear model and exact kernel ridge, each tuned on held-out rows."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import linalg
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.metrics import euclidean_distances
from sklearn.svm import SVC
from threadpoolctl import threadpool_limits

from jvm import Result

# A NumPy array or a SciPy sparse matrix.
Matrix = Any
Rows = tuple[Matrix, Matrix]
Fit = Callable[[Rows, Matrix], Matrix]
TUNING_ROWS = 6000


def error(predicted: Matrix, labels: Matrix, classes: bool) -> float:
    return float(
        np.mean(predicted != labels) if classes else np.sqrt(np.mean((predicted - labels) ** 2))
    )


def linear(penalty: float, classes: bool) -> Fit:
    model = LogisticRegression(C=1 / penalty, max_iter=300) if classes else Ridge(alpha=penalty)
    return lambda known, inputs: model.fit(*known).predict(inputs)


def kernel_ridge(gamma: float, penalty: float, classes: bool) -> Fit:
    def kernel(left: Matrix, right: Matrix) -> Matrix:
        values = euclidean_distances(left, right, squared=True)
        values *= np.float32(-gamma)
        return np.exp(values, out=values)

    def fit(known: Rows, inputs: Matrix) -> Matrix:
        rows, labels = known
        names = np.unique(labels)
        targets = (labels[:, None] == names if classes else labels[:, None]).astype(np.float32)
        gram = kernel(rows, rows)
        gram[np.diag_indices_from(gram)] += penalty
        factor = linalg.cho_factor(gram.T, overwrite_a=True, check_finite=False)
        weights = linalg.cho_solve(factor, targets - targets.mean(0), check_finite=False)
        scores = kernel(inputs, rows) @ weights + targets.mean(0)
        return names[scores.argmax(1)] if classes else scores[:, 0]

    return fit


def tuned(name: str, fits: list[Fit], training: Rows, test: Rows, classes: bool) -> Result:
    """The candidate that does best on a fifth of some training rows is fitted on them all."""
    started = time.perf_counter()
    inputs, labels = training
    some = np.random.default_rng(0).permutation(len(labels))[:TUNING_ROWS]
    held, known = np.split(some, [len(some) // 5])

    def held_out_error(fit: Fit) -> float:
        return error(fit((inputs[known], labels[known]), inputs[held]), labels[held], classes)

    best = min(fits, key=held_out_error) if len(fits) > 1 else fits[0]
    found = error(best(training, test[0]), test[1], classes)
    return {"learner": name, "error": found, "seconds": time.perf_counter() - started}


def measure(training: Rows, test: Rows, classes: bool) -> list[Result]:
    head = training[0][:500]
    spread = float(np.median(euclidean_distances(head, head, squared=True)))
    lines = [linear(spread * share, classes) for share in (0.003, 0.03, 0.3, 3)]
    kernels = [
        kernel_ridge(scale / spread, penalty, classes)
        for scale in (0.25, 0.5, 1, 2)
        for penalty in (0.01, 0.1, 1)
    ]
    return [
        tuned("linear", lines, training, test, classes),
        tuned("exact kernel", kernels, training, test, classes),
    ]


def measure_svc(training: Rows, test: Rows) -> Result:
    return tuned(
        "SVC", [lambda known, new: SVC(C=10).fit(*known).predict(new)], training, test, True
    )


def sgemm_rate(order: int) -> float:
    """OpenBLAS on one core, in billions of operations a second."""
    square = np.ones((order, order), dtype=np.float32)
    other = square.copy()
    times = []
    with threadpool_limits(1):
        for _ in range(8):
            started = time.perf_counter()
            np.matmul(square, other)
            times.append(time.perf_counter() - started)
    return 2 * order**3 / min(times) / 1e9
