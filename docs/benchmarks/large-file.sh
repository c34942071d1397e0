#!/usr/bin/env bash
# Times `personalise --device` and a batch of one card, from a file of KEYS keys (default 1000000)
# in each format, beside pskctool (which only parses it).
#
# RUNS is the number of rounds (default 3), FORMATS the files to try (default: csv pskc encrypted),
# PEERS the peers to run (default: pskctool) and P15 the program. Needs GNU time.
set -euo pipefail
export LC_NUMERIC=C

keys=${KEYS:-1000000}
runs=${RUNS:-3}
peers=${PEERS-pskctool}
p15=${P15:-$(dirname "$0")/../../p15}
key=pass:12345678901234567890123456789012
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

measure() {
  local name=$1
  shift
  rm -rf "$work/run" && mkdir "$work/run"
  /usr/bin/time -a -o "$work/$name.times" -f '%e %U %S %M' "$@" >/dev/null 2>"$work/errors" || {
    cat "$work/errors" >&2
    exit 1
  }
}

report() {
  awk '{ print $2 + $3, $1, $4 }' "$work/$2.times" | sort -n | awk -v format="$1" -v job="$2" '
    { cpu[NR] = $1; wall[NR] = $2; if ($3 > most) most = $3 }
    END { m = int((NR + 1) / 2); printf "%-10s %-12s %8.2f %8.2f %9.0f\n", format, job, wall[m], cpu[m], most / 1024 }'
  rm "$work/$2.times"
}

"$(dirname "$0")/keys.sh" "$keys" >"$work/csv"
echo "$keys keys, $(nproc) cores, the run of $runs with the median CPU time"
printf '%-10s %-12s %8s %8s %9s\n' format job 'wall s' 'CPU s' 'peak MiB'
for format in ${FORMATS:-csv pskc encrypted}; do
  file=$work/$format open=() jobs="personalise batch $peers"
  case $format in
    csv) jobs="personalise batch" ;;
    pskc) "$p15" keys convert "$work/csv" -o "$file" --to pskc --plain >/dev/null 2>&1 ;;
    encrypted)
      "$p15" keys convert "$work/csv" -o "$file" --to pskc --out-transport-key $key >/dev/null 2>&1
      open=(--transport-key "$key")
      ;;
  esac
  card=("${open[@]}" --card "sim:$work/run/card" --init --pin pass:123456)
  for _ in $(seq "$runs"); do
    for job in $jobs; do
      case $job in
        personalise) measure "$job" "$p15" personalise "$file" --device "T$keys" "${card[@]}" ;;
        batch) measure "$job" "$p15" batch "$file" --ledger "$work/run/ledger" "${card[@]}" ;;
        pskctool) measure "$job" pskctool --info "$file" ;;
      esac
    done
  done
  for job in $jobs; do report "$format" "$job"; done
  [ "$format" = csv ] || rm "$file"
done
