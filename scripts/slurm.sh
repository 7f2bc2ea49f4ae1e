#!/usr/bin/env bash
# Runs a sweep on Slurm: a job array of shards, then a job that merges them.
set -euo pipefail

usage() {
    cat <<'END'
usage: slurm.sh SWEEP SHARDS [--out DIR] [--at-once N] [-- SBATCH_OPTION...]

  --out DIR     the merged folder (default: results/<SWEEP's stem>);
                shards and logs go to DIR.shards
  --at-once N   run at most N shards at a time

Both jobs get every SBATCH_OPTION. The binary is $GOSSIP_SWEEP, or else
gossip-sweep on the PATH. Prints the ids of the array and of the merge.
Running the same command again resumes whatever is unfinished.
END
}

fail() {
    echo "error: $1" >&2
    exit 2
}

absolute() {
    case $1 in
        /*) printf '%s\n' "$1" ;;
        *) printf '%s\n' "$PWD/$1" ;;
    esac
}

# A requeued task comes here again, and `run` goes on from what its folder holds.
run_shard() {
    local binary=$1 sweep=$2 parts=$3 count=$4 index=$SLURM_ARRAY_TASK_ID
    exec "$binary" run "$sweep" --shard "$index/$count" --out "$parts/$index-of-$count" \
        --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
}

# Shards that never began are left out, so that `merge` can name them.
merge_shards() {
    local binary=$1 out=$2 parts=$3 count=$4 manifest begun=()
    for manifest in "$parts"/*-of-"$count"/manifest.toml; do
        if [[ -f $manifest ]]; then begun+=("${manifest%/*}"); fi
    done
    ((${#begun[@]})) || fail "no shard began; see the logs in $parts/logs"
    exec "$binary" merge "${begun[@]}" --out "$out"
}

submit() {
    local positional=() out='' at_once='' option
    while (($#)); do
        case $1 in
            -h | --help) usage && exit ;;
            --out | --at-once)
                [[ -n ${2-} ]] || fail "$1 needs a value"
                if [[ $1 == --out ]]; then out=$2; else at_once=$2; fi
                shift
                ;;
            --) shift && break ;;
            -*) fail "unknown option $1; options for sbatch go after --" ;;
            *) positional+=("$1") ;;
        esac
        shift
    done
    ((${#positional[@]} == 2)) || { usage >&2 && exit 2; }
    local sweep=${positional[0]} count=${positional[1]} binary
    [[ $count =~ ^([1-9][0-9]{0,3}|10000)$ ]] || fail "SHARDS must be a number from 1 to 10000"
    [[ $at_once =~ ^([1-9][0-9]*)?$ ]] || fail "--at-once needs a positive number"
    for option in "$@"; do
        case $option in
            -a* | --array* | --wrap*) fail "$option is the launcher's to set; see --help" ;;
        esac
    done
    command -v sbatch >/dev/null || fail "sbatch is not on the PATH; run this on a Slurm login node"
    binary=$(command -v "${GOSSIP_SWEEP:-gossip-sweep}") ||
        fail "${GOSSIP_SWEEP:-gossip-sweep} was not found; install it, or set GOSSIP_SWEEP to its path"

    # A mistake in the sweep shows now, and not after a wait in the queue.
    sweep=$(absolute "$sweep") binary=$(absolute "$binary")
    "$binary" plan "$sweep" | tail -n 1 >&2

    local stem=${sweep##*/}
    out=$(absolute "${out:-results/${stem%.*}}")
    while [[ $out == */ ]]; do out=${out%/}; done
    local parts=$out.shards array merge
    mkdir -p "$parts/logs"
    local logs=${parts//%/%%}/logs shared=(--parsable --requeue --open-mode=append)

    # The user's options follow our defaults, and precede what they must not change.
    array=$(sbatch "${shared[@]}" --job-name=gossip-sweep --output="$logs/shard-%a.log" "$@" \
        --array="0-$((count - 1))${at_once:+%$at_once}" \
        "$0" --run-shard "$binary" "$sweep" "$parts" "$count")
    array=${array%%;*}
    # With afterany a failed shard is reported by the merge; with afterok it would wait for ever.
    merge=$(sbatch "${shared[@]}" --job-name=gossip-merge --output="$logs/merge.log" "$@" \
        --dependency="afterany:$array" "$0" --merge-shards "$binary" "$out" "$parts" "$count") || {
        echo "error: the shards are job $array, but the merge was not submitted; run this again once they end" >&2
        exit 1
    }
    echo "The results will be in $out, and the logs in $parts/logs." >&2
    echo "$array ${merge%%;*}"
}

case ${1-} in
    --run-shard) run_shard "${@:2}" ;;
    --merge-shards) merge_shards "${@:2}" ;;
    *) submit "$@" ;;
esac
