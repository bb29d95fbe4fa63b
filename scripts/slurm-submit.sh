#!/usr/bin/env bash
# Submits an ensemble or a sweep to Slurm as a job array, with a merge that starts when every task has succeeded.
#
#   slurm-submit.sh --shards N --out DIR [--gpu] [SBATCH-OPTION…] [--merge-SBATCH-OPTION…] -- run|sweep [ARGUMENT…]
#
# --gpu gives each task one GPU, and the task fails if it cannot use it. Other options before the -- go to sbatch, written
# as --name=value. The merge gets --account, --clusters, --constraint, --mem and --time too; --partition, --qos and
# --reservation unless the tasks have GPUs; and --name=value for each --merge-name=value.
# Tasks write DIR/shards/I and DIR/logs, and the result lands in DIR. A requeued task resumes, and so does submitting
# the same line again. $GPUOPINION names the tool (default gpuopinion).
# Prints the array's job id as soon as it is queued, and then the merge's on the same line.
set -euo pipefail

refuse() { echo "error: $1" >&2; exit 2; }

shards='' out='' gpu='' gres=() task_options=() shared=() place=() merge_options=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do
    case $1 in
        --shards) shards=${2:-}; shift ;;
        --out) out=${2:-}; shift ;;
        --shards=*) shards=${1#*=} ;;
        --out=*) out=${1#*=} ;;
        --gpu) gpu=yes gres+=(--gres=gpu:1) ;;
        --gres=*gpu* | --gpus*=*) gres+=("$1") ;;
        --merge-*) merge_options+=("--${1#--merge-}") ;;
        --account=* | --clusters=* | --constraint=* | --mem=* | --time=*) shared+=("$1") ;;
        --partition=* | --qos=* | --reservation=*) place+=("$1") ;;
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

# The back end gpu is auto without its way back to the CPU.
command=()
named=''
for word; do
    [ -z "$gpu" ] || [ "$word" != --backend=auto ] || word=--backend=gpu
    [ -z "$gpu" ] || [ "$word" != auto ] || [ "${command[-1]}" != --backend ] || word=gpu
    [[ $word != --backend && $word != --backend=* ]] || named=yes
    command+=("$word")
done
[ -z "$gpu" ] || [ -n "$named" ] || command+=(--backend gpu)

mkdir -p "$out/shards" "$out/logs"
out=$(realpath "$out")
logs=${out//%/%%}/logs

# Inside another job, these describe that one, and the tasks would inherit those that Slurm does not set for them.
unset SLURM_MEM_PER_NODE SLURM_MEM_PER_CPU SLURM_CPUS_PER_TASK

# exec lets Slurm's SIGTERM reach the tool, which then saves its state.
queued=$(sbatch --parsable --job-name=gpuopinion --array="0-$((shards - 1))" --requeue --open-mode=append \
    --output="$logs/shard-%a.log" "${gres[@]}" "${shared[@]}" "${place[@]}" "${task_options[@]}" << SCRIPT
#!/usr/bin/env bash
exec $(printf '%q ' "$tool" "${command[@]}") --shard "\$SLURM_ARRAY_TASK_ID/$shards" --out $(printf '%q' "$out/shards")/"\$SLURM_ARRAY_TASK_ID" --resume
SCRIPT
)
array=${queued%%;*}
printf '%s' "$array"

# Of several clusters, the merge must wait on the one that took the array.
[[ $queued != *\;* || " ${shared[*]}" != *" --clusters="* ]] || shared+=("--clusters=${queued#*;}")
merge_command="$(printf '%q merge %q' "$tool" "$out/shards")/{0..$((shards - 1))} --out $(printf '%q' "$out") --overwrite"

submit_merge() {
    sbatch --parsable --job-name=gpuopinion-merge --dependency="afterok:$array" --kill-on-invalid-dep=yes --requeue \
        --output="$logs/merge.log" "${shared[@]}" "$@" "${merge_options[@]}" <<< "#!/usr/bin/env bash
exec $merge_command"
}

# A partition for GPUs may refuse a job without one, or hold it for ever. So that is the last resort, with a GPU.
if [ ${#gres[@]} -eq 0 ]; then
    merge=$(submit_merge "${place[@]}") || merge=''
elif ! merge=$(submit_merge); then
    merge=''
    [ ${#merge_options[@]} -gt 0 ] || merge=$(submit_merge "${place[@]}" "${gres[@]}") || merge=''
fi

echo "${merge:+ ${merge%%;*}}"
if [ -z "$merge" ]; then
    echo "error: the array $array is queued, but its merge was refused. When it has ended, run: $merge_command" >&2
    exit 1
fi
