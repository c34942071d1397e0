#!/usr/bin/env bash
# Measures the CPU time of a soft token's jobs, with KEYS keys (default 1000) and ten times as many.
# RUNS is the number of rounds (default 5), of which each job's fastest counts.
set -euo pipefail
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mvn -B -ntp -q -Dquick -pl pkcs15 -am test-compile dependency:build-classpath \
  -Dmdep.outputFile=target/benchmark.classpath >&2
java -cp "pkcs15/target/classes:pkcs15/target/test-classes:$(cat pkcs15/target/benchmark.classpath)" \
  org.p15kit.pkcs15.soft.SoftTokenBenchmark "$scratch" "${KEYS:-1000}" "${RUNS:-5}"
