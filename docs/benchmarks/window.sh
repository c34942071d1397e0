#!/usr/bin/env bash
# Opens a CSV file of 100,000 keys in the window, then one of a million, and finds the last device.
# RUNS is the number of rounds (default 3). Needs GNU time and xvfb-run.
set -euo pipefail
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mvn -B -ntp -q -Dquick -pl src -am test-compile dependency:build-classpath \
  -Dmdep.outputFile=target/benchmark.classpath >&2
for keys in 100000 1000000; do
  docs/benchmarks/keys.sh $keys >"$scratch/keys.csv"
  for _ in $(seq "${RUNS:-3}"); do
    echo "$keys keys:"
    # The collector is set as the launcher sets it.
    xvfb-run -a -s '-screen 0 1600x1200x24' /usr/bin/time -f 'CPU %U + %S s, peak %M KiB' \
      java -XX:+UseSerialGC -Xmn48m \
      -cp "src/target/classes:src/target/test-classes:$(cat src/target/benchmark.classpath)" \
      org.p15kit.tool.desktop.WindowBenchmark "$scratch/keys.csv" "T$keys"
  done
done
