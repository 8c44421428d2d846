#!/usr/bin/env bash
# usage: tools/sweep.sh
# The long form of the tests that usually take samples: 200 kills of each program, 3,700 nights of
# the nightly job, its recovery from every power cut, and the failure of every call that can fail.
set -euo pipefail
tools=$(dirname -- "${BASH_SOURCE[0]}")

export PRGRAPH_TEST_SECONDS=${PRGRAPH_TEST_SECONDS:-3600}
PRGRAPH_TEST_SEEDS=200 "$tools/test.sh" --verbose --filter 'unattended/a_killed_*' |
    grep -vE 'is disabled|Running [0-9]+ test'
PRGRAPH_TEST_SEEDS=100 "$tools/test.sh" --filter '@(nights_property|nightly_power_cut)/*'
PRGRAPH_TEST_SEEDS=1000000000 "$tools/test.sh" --filter '*faults/*'
