"""The paper's table of test errors, beside ours."""

import math
from pathlib import Path
from statistics import mean, stdev

from jvm import Result, run_main
from tables import select, table

SETS = ["insurance", "wine", "parkinsons", "cpu", "kegg", "forest"]
SEEDS = 3
COMPARABLE = ["insurance", "wine", "cpu", "forest"]

# The paper's figures on the comparable sets. It has no exact ones on Forest.
PAPER = {
    "Exact RBF": ["0.231", "0.819", "7.271"],
    "Nyström": ["0.232", "0.797", "6.758", "0.837"],
    "Random Kitchen Sinks": ["0.266", "0.740", "7.103", "0.840"],
    "FFT Fastfood": ["0.266", "0.721", "4.544", "0.838"],
    "Fastfood RBF": ["0.264", "0.740", "7.366", "0.840"],
    "Exact Bessel": ["0.234", "0.753", "4.345"],
    "Fastfood Bessel": ["0.235", "0.720", "4.211", "0.976"],
    "Exact polynomial": ["0.256", "0.827", "7.959"],
    "Fastfood polynomial": ["0.271", "0.731", "5.451", "0.894"],
    "Default": [],
}


def measure(quick: bool, data: Path) -> list[Result]:
    sizes = [200, 16, 2, "wine"] if quick else [10**9, 2048, SEEDS, *SETS]
    return run_main("paper.AccuracyTable", [data, *sizes], heap="8g", quick=quick, blas_threads=2)


def spread(values: list[float]) -> str:
    """The mean to four figures, and the standard deviation to as many places."""
    places = 3 - math.floor(math.log10(mean(values)))
    deviation = f" ± {stdev(values):.{places}f}" if len(values) > 1 else ""
    return f"{mean(values):.{places}f}{deviation}"


def report(results: list[Result]) -> str:
    sets = list(dict.fromkeys(result["set"] for result in results))
    rows: list[list[object]] = [
        [title, *(select(results, set=name)[0][key] for name in sets)]
        for title, key in (("training rows", "rows"), ("inputs", "inputs"))
    ]
    for method in PAPER:
        theirs = dict(zip(COMPARABLE, PAPER[method], strict=False))
        cells = []
        for name in sets:
            errors = [result["rmse"] for result in select(results, set=name, method=method)]
            paper = f" *({theirs[name]})*" if name in theirs else ""
            cells.append(spread(errors) + paper if errors else "")
        rows.append([method, *cells])
    unfinished = sum(not result["settings"].get("converged", True) for result in results)
    return (
        table("Test RMSE, with the paper's in brackets", ["", *sets], rows)
        + f"Fits that stopped before converging: {unfinished}.\n"
    )
