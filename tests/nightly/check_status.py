"""usage: check_status.py DIRECTORY EXIT_STATUS OUTCOME, with the run's standard error in $LOG

Fails unless status.json and metrics.prom tell of that ending, and of the result in `current`.
"""
import calendar
import json
import os
import re
import sys
import time

directory, exit_status, outcome = sys.argv[1], int(sys.argv[2]), sys.argv[3]
os.chdir(directory)
with open("status.json") as file:
    status = json.load(file)
assert (status["outcome"], status["exit_status"]) == (outcome, exit_status), status
if exit_status == 0:
    assert status["error"] is None and status["last_success"] == status["finished"], status
else:
    assert f"prgraph-nightly: {status['error']}\n" in os.environ["LOG"], status

published = None, None, None
if os.path.exists("current"):
    with open("current/made-from") as made_from, open("current/convert.json") as file:
        report = json.load(file)
        published = made_from.read(8), report["nodes"], report["edges"]
assert (status["date"], status["nodes"], status["edges"]) == published, (status, published)

metrics = {}
with open("metrics.prom") as file:
    for line in file:
        if not re.fullmatch(r"# (HELP \w+ .+|TYPE \w+ gauge)\n", line):
            sample = r'prgraph_nightly_(\w+){wiki="([^"]+)"(?:,(\w+)="([^"]+)")?} (\d+)\n'
            name, wiki, label, text, value = re.fullmatch(sample, line).groups()
            job = text if label == "join" else wiki
            assert job == status["wiki"] or len(status["wiki"]) > 63, line
            metrics[{None: name, "outcome": text, "join": (name, wiki)}[label]] = int(value)


def seconds(text, form="%Y-%m-%dT%H:%M:%SZ"):
    return calendar.timegm(time.strptime(text, form)) if text else 0


expected = {name: name == outcome for name in ("published", "unchanged", "refused", "failed")}
expected.update(
    success=exit_status == 0, warnings=len(status["warnings"]), running=status["running"],
    started_timestamp_seconds=seconds(status["started"]),
    finished_timestamp_seconds=seconds(status["finished"]),
    last_success_timestamp_seconds=seconds(status["last_success"]),
    dump_timestamp_seconds=seconds(status["date"], "%Y%m%d"),
    nodes=status["nodes"] or 0, edges=status["edges"] or 0)

wikis = status.get("wikis", {})
assert sorted(wikis) == (sorted(status["wiki"].split(",")) if "," in status["wiki"] else []) \
    or exit_status == 2, status
assert status.get("failed_wikis", []) == [name for name in wikis if wikis[name]["error"]], status
assert exit_status != 0 or not status.get("failed_wikis"), status
for name, wiki in wikis.items():
    expected["wiki_failed", name] = wiki["error"] is not None
    expected["wiki_dump_timestamp_seconds", name] = seconds(wiki["date"], "%Y%m%d")
    expected["wiki_nodes", name] = wiki["nodes"] or 0
    expected["wiki_edges", name] = wiki["edges"] or 0
assert metrics == expected, (metrics, expected)
