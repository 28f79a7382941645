"""Tables of any size whose least possible error is known."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator, default_rng
from numpy.typing import NDArray

Floats = NDArray[np.float64]
PART_ROWS = 250_000
LAW_SEED = 2013


def arm(rows: int, random: Generator) -> tuple[pd.DataFrame, Floats]:
    """The distance from a point to the tip of an arm of 8 joints, hidden by a rotation in 40."""
    law = default_rng(LAW_SEED)
    rotation, _ = np.linalg.qr(law.normal(size=(40, 40)))
    lengths = law.uniform(0.6, 1.4, 8)
    hidden = random.normal(0, 0.75, (rows, 40))
    hidden[:, :8] = random.uniform(-1.3, 1.3, (rows, 8))
    headings = np.cumsum(hidden[:, :8], axis=1)
    distance = np.hypot(np.cos(headings) @ lengths - 2, np.sin(headings) @ lengths - 1)
    table = pd.DataFrame((hidden @ rotation).astype(np.float32)).add_prefix("x")
    table["y"] = random.normal(distance, 0.05)
    return table, np.asarray((table["y"] - distance) ** 2)


def clicks(rows: int, random: Generator) -> tuple[pd.DataFrame, Floats]:
    """Rare clicks, from long tails of users, items and sites, one cross and four numbers."""
    law = default_rng(LAW_SEED)
    levels = {"user": 200_000, "item": 20_000, "site": 500}
    ids = {}
    for name, count in levels.items():
        popularity = 1 / np.arange(10, 10 + count)
        ids[name] = random.choice(count, rows, p=popularity / popularity.sum())
    numbers = random.normal(size=(4, rows))
    log_odds = np.sin(2 * numbers[0] + numbers[1]) + numbers[2] * np.tanh(numbers[3]) / 2 - 3.9
    for name in ("user", "item"):
        log_odds += law.normal(0, 0.7, levels[name])[ids[name]]
    ids["shelf"] = law.integers(30, size=levels["item"])[ids["item"]]
    log_odds += law.normal(0, 0.7, (levels["site"], 30))[ids["site"], ids["shelf"]]
    chances = 1 / (1 + np.exp(-log_odds))
    table = pd.DataFrame(numbers.T.astype(np.float32)).add_prefix("x")
    for name, values in ids.items():
        table[name] = np.char.add(f"{name}-", values.astype(str))
    table["y"] = random.random(rows) < chances
    return table, -np.log(np.where(table["y"], chances, 1 - chances))


def series(first_week: int, weeks: int, random: Generator) -> tuple[pd.DataFrame, Floats]:
    """Weekly sales of 60 products in 50 shops. Each pair has its own level and its own season."""
    law = default_rng(LAW_SEED)
    week, shop, product = np.indices((weeks, 50, 60)).reshape(3, -1)
    week += first_week
    level = law.normal(0, 3, (50, 1)) + law.normal(0, 3, 60) + law.normal(0, 2, (50, 60))
    peak = law.uniform(0, 2 * np.pi, 60) + law.normal(0, 0.7, (50, 60))
    season = 3 * np.cos(2 * np.pi * week * 7 / 365.2425 - peak[shop, product])
    offer = random.random(len(week)) < 0.1
    sales = 30 + level[shop, product] + season + offer * law.uniform(1, 5, 60)[product]
    table = pd.DataFrame({"week": pd.Timestamp("2021-01-04") + pd.to_timedelta(7 * week, "D")})
    for name, values in (("shop", shop), ("product", product)):
        table[name] = np.char.add(f"{name}-", values.astype(str))
    table["offer"], table["y"] = offer, random.normal(sales, 1)
    return table, np.asarray((table["y"] - sales) ** 2)


LAWS: dict[str, Callable[[int, Generator], tuple[pd.DataFrame, Floats]]] = {
    "arm": arm,
    "clicks": clicks,
}


def write(name: str, rows: int, seed: int, folder: Path) -> float:
    """Writes Parquet parts, and returns the true law's mean loss on them."""
    folder.mkdir(parents=True, exist_ok=True)
    random = default_rng(seed)
    total = 0.0
    for first in range(0, rows, PART_ROWS):
        table, losses = LAWS[name](min(PART_ROWS, rows - first), random)
        table.to_parquet(folder / f"part-{first:09}.parquet", index=False)
        total += float(losses.sum())
    return total / rows
