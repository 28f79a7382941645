"""What a job's event log and its driver's GC log say of the driver's share of the work."""

import json
import re
from pathlib import Path

from jvm import Result

HEAP_AFTER_FULL_GC = re.compile(r"Pause Full .*->(\d+)M")


def flags(folder: Path, separate_executor: bool) -> list[str]:
    """Those that make bin/fastfood write the logs. Only a driver that is alone shows its heap."""
    settings = {"eventLog.enabled": "true", "eventLog.dir": str(folder)}
    settings |= {"eventLog.compress": "false", "eventLog.rolling.enabled": "false"}
    if separate_executor:
        settings |= {"master": "local-cluster[1,2,4096]", "executor.memory": "4g"}
        settings |= {"cleaner.periodicGC.interval": "10s"}
        settings |= {"driver.extraJavaOptions": f"-Xlog:gc:file={folder / 'gc.log'}"}
    return [f"--conf=spark.{key}={value}" for key, value in settings.items()]


def read(folder: Path) -> Result:
    """From the first task to the application's end. On 100 cores only the tasks would shrink."""
    event_log = next(file for file in folder.iterdir() if file.name.startswith(("local", "app")))
    events = [json.loads(line) for line in event_log.read_text().splitlines()]
    tasks = [event for event in events if "Task Metrics" in event]
    spans = sorted((t["Task Info"]["Launch Time"], t["Task Info"]["Finish Time"]) for t in tasks)
    idle, frontier = 0, spans[0][0]
    for start, end in [*spans, (events[-1].get("Timestamp", 0), 0)]:
        idle += max(0, start - frontier)
        frontier = max(frontier, end)
    metrics = [task["Task Metrics"] for task in tasks]
    shuffled = sum(m["Shuffle Write Metrics"]["Shuffle Bytes Written"] for m in metrics)
    collections = "".join(log.read_text() for log in folder.glob("gc.log"))
    return {
        "alone": idle / 1e3,
        "on_100_cores": (idle + sum(end - start for start, end in spans) / 100) / 1e3,
        "to_driver_mb": sum(m["Result Size"] for m in metrics) / 1e6,
        "shuffled_mb": shuffled / 1e6,
        "driver_heap_mb": max(map(int, HEAP_AFTER_FULL_GC.findall(collections)), default=0),
    }
