"""The ledger

`hmimo-lab verify` on all claims, in a new process. The target at 50 digits is a minute.
"""

import json
import subprocess
import sys
import time

from benchmarks._harness import Table, duration


def run() -> Table:
    rows = []
    for dps in (30, 50, 500):
        command = [sys.executable, "-m", "hmimo_lab", "verify", "--json", f"--dps={dps}"]
        start = time.perf_counter()
        claims = json.loads(subprocess.run(command, capture_output=True).stdout)["claims"]
        seconds = time.perf_counter() - start
        right = sum(c["verdict"] == c["expected"] and c["near_miss_rejected"] for c in claims)
        rows.append((dps, duration(seconds), f"{right} of {len(claims)}"))
    return Table(("Digits", "Time", "Claims as expected"), rows)
