#!/usr/bin/env bash
# Submits an ensemble or a sweep to Slurm as a job array, with a merge that starts when every task has succeeded.
#
#   slurm-submit.sh --shards N --out DIR [--gpu] [SBATCH-OPTION…] -- run|sweep [ARGUMENT…]
#
# --gpu gives each task one GPU. Other options before the -- go to sbatch, written as --name=value; the merge gets only
# those that say where and for whom it runs. Tasks write DIR/shards/I and DIR/logs, and the result lands in DIR.
# A requeued task resumes, and so does submitting the same line again. $GPUOPINION names the tool (default gpuopinion).
# Prints the two job ids.
set -euo pipefail

refuse() { echo "error: $1" >&2; exit 2; }

shards='' out='' task_options=() merge_options=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do
    case $1 in
        --shards) shards=${2:-}; shift ;;
        --out) out=${2:-}; shift ;;
        --shards=*) shards=${1#*=} ;;
        --out=*) out=${1#*=} ;;
        --gpu) task_options+=(--gres=gpu:1) ;;
        --account=* | --partition=* | --qos=* | --reservation=* | --time=*) task_options+=("$1") merge_options+=("$1") ;;
        --*) task_options+=("$1") ;;
        *) refuse "'$1' is not an option; write sbatch's options as --name=value, and put -- before the command" ;;
    esac
    shift || true
done
[[ $shards =~ ^[1-9][0-9]{0,4}$ ]] || refuse "--shards takes a whole number from 1 to 99999"
[ -n "$out" ] || refuse "--out takes the folder for the result"
[[ ${2:-} =~ ^(run|sweep)$ ]] || refuse "after -- comes run or sweep, with its arguments"
shift
tool=$(command -v "${GPUOPINION:-gpuopinion}") || refuse "${GPUOPINION:-gpuopinion} was not found; install it, or set GPUOPINION"
[ -d "$out/shards" ] || [ -z "$(ls -A "$out" 2> /dev/null)" ] || refuse "$out is not empty, and holds no shards to resume"

mkdir -p "$out/shards" "$out/logs"
out=$(realpath "$out")
logs=${out//%/%%}/logs

# exec lets Slurm's SIGTERM reach the tool, which then saves its state.
array=$(sbatch --parsable --job-name=gpuopinion --array="0-$((shards - 1))" --requeue --open-mode=append --output="$logs/shard-%a.log" "${task_options[@]}" << SCRIPT
#!/usr/bin/env bash
exec $(printf '%q ' "$tool" "$@") --shard "\$SLURM_ARRAY_TASK_ID/$shards" --out $(printf '%q' "$out/shards")/"\$SLURM_ARRAY_TASK_ID" --resume
SCRIPT
)
merge=$(sbatch --parsable --job-name=gpuopinion-merge --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes --requeue --output="$logs/merge.log" "${merge_options[@]}" << SCRIPT
#!/usr/bin/env bash
exec $(printf '%q merge %q' "$tool" "$out/shards")/{0..$((shards - 1))} --out $(printf '%q' "$out") --overwrite
SCRIPT
)
echo "${array%%;*} ${merge%%;*}"
