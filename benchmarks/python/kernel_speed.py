"""The other kernels and projections, beside RBF on Fastfood."""

from jvm import SIMD, Result, run_jmh
from tables import table

KERNELS = ["matern", "rationalQuadratic", "bessel", "polynomial", "directPolynomial"]
PROJECTIONS = ["orthogonal", "fourier", "dct", "dense"]


def measure(quick: bool) -> list[Result]:
    pairs = [
        ("rbf", "fastfood"),
        *((k, "fastfood") for k in KERNELS),
        *(("rbf", p) for p in PROJECTIONS),
    ]
    # Rounds, so that no pair is timed only in one of the machine's slow spells.
    return [
        result
        for kernel, projection in (pairs[:2] if quick else 3 * pairs)
        for result in run_jmh(
            "MapBenchmark.batch",
            [SIMD],
            quick,
            shape="128/2048",
            precision="double",
            kernel=kernel,
            projection=projection,
        )
    ]


def report(results: list[Result]) -> str:
    best: dict[tuple[str, str], float] = {}
    for result in results:
        pair = result["kernel"], result["projection"]
        best[pair] = min(result["micros"], best.get(pair, result["micros"]))
    rows = [[*pair, micros, micros / best["rbf", "fastfood"]] for pair, micros in best.items()]
    header = ["kernel", "projection", "µs a row", "against rbf on fastfood"]
    return table("Kernels and projections, at d = 128 and 4,096 components in double", header, rows)
