#!/usr/bin/env bash
# usage: tools/sweep.sh
# The long form of three tests that usually take samples: 200 kills of each program, 2,500 nights
# of the nightly job, and the failure of every call that can fail.
set -euo pipefail
tools=$(dirname -- "${BASH_SOURCE[0]}")

export PRGRAPH_TEST_SECONDS=${PRGRAPH_TEST_SECONDS:-3600}
PRGRAPH_TEST_SEEDS=200 "$tools/test.sh" --verbose --filter 'unattended/a_killed_*' |
    grep -vE 'is disabled|Running [0-9]+ test'
PRGRAPH_TEST_SEEDS=100 "$tools/test.sh" --filter 'nights_property/*'
PRGRAPH_TEST_SEEDS=1000000000 "$tools/test.sh" --filter 'faults/*'
