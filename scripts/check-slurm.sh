#!/usr/bin/env bash
# Tests slurm-submit.sh on a real one-node Slurm, which this starts on loopback and stops again.
# Needs root and the Debian packages gcc, slurmctld, slurmd, slurm-client and munge.
#   check-slurm.sh PATH-TO-GPUOPINION
set -euo pipefail

# The daemons listen on the address of the host's name, so they get a host called localhost.
if [ "$(hostname)" != localhost ]; then
    exec unshare --uts bash -c 'hostname localhost && exec bash "$@"' bash "$0" "$@"
fi

export GPUOPINION
GPUOPINION=$(realpath "${1:?usage: check-slurm.sh PATH-TO-GPUOPINION}")
submit=$(realpath "$(dirname "$0")/slurm-submit.sh")
stub=$(realpath "$(dirname "$0")/../tests/drivers/cuda-stub.c")
work=$(mktemp -d)
cd "$work"
chmod 755 .
daemons=()
stop() {
    [ $? -eq 0 ] || { tail -n 15 ./*.log ./*/logs/*.log; squeue -o '%i %j %T %r'; } || true
    scancel --me 2> /dev/null || true
    kill "${daemons[@]}" 2> /dev/null || true
    wait
    rm -rf "$work"
}
trap stop EXIT

await() {
    for _ in $(seq 600); do "${@:2}" > /dev/null 2>&1 && return; sleep 0.2; done
    echo "FAILED: gave up waiting for $1"
    return 1
}

queue_is_empty() { local jobs; jobs=$(squeue -h) && [ -z "$jobs" ]; }

passed=0
expect() { "${@:2}" > /dev/null || { echo "FAILED: $1"; return 1; }; echo "ok     $1"; passed=$((passed + 1)); }

port=$((20000 + $$ % 5000 * 2))
export SLURM_CONF=$work/slurm.conf
cat > slurm.conf << CONF
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
DefMemPerCPU=1000
GresTypes=gpu
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000 Gres=gpu:2 Features=big
PartitionName=all Nodes=localhost Default=YES State=UP
PartitionName=gpu Nodes=localhost State=UP
CONF

# Two device files stand in for GPUs, for Slurm to hand out.
printf 'Name=gpu File=%s\n' /dev/null /dev/zero > gres.conf
head -c 128 /dev/urandom > munge.key
chmod 600 munge.key
munged --foreground --force --socket="$work/munge.socket" --key-file="$work/munge.key" --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" > munge.log 2>&1 &
daemons+=($!)
await munge test -S munge.socket
slurmctld -D > slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost > slurmd.log 2>&1 &
daemons+=($!)
await 'the node' bash -c 'sinfo -h -o %t | grep -x idle'

job=(run --preset test3 --runs 20000 --seed 7)
read -r array _ < <("$submit" --shards 2 --out 'the vote' -- "${job[@]}")
await 'the first rows' grep '^0,' 'the vote/shards/0/runs.csv'
scontrol requeuehold "${array}_0"
await 'the requeued task' bash -c "squeue -h -j ${array}_0 -o %T | grep PENDING"
expect 'the requeued task kept its finished runs' test -e 'the vote/shards/0/unfinished.json' -a -s 'the vote/shards/0/runs.csv'

# Slurm lets cred_expire pass before it starts the task again. Do not hurry it: slurmd refuses a start in the second of
# the kill, and the task is then held for good.
scontrol release "${array}_0"
await 'the merge' queue_is_empty
expect 'it was interrupted, and resumed' grep '^interrupted' 'the vote/logs/shard-0.log'
expect 'tasks use the one CPU that they were granted' grep ', 1 thread"' 'the vote/summary.json'
"$GPUOPINION" "${job[@]}" --backend cpu --out whole > whole.log 2>&1
expect 'the merged ensemble has the bytes of a single job' cmp whole/runs.csv 'the vote/runs.csv'

job=(sweep --agents 100 --runs 50 --vary mu=0.2,0.5 --backend cpu)
"$submit" --shards 2 --out sweep --time=5 -- "${job[@]}" > /dev/null
"$GPUOPINION" "${job[@]}" --out whole-sweep > whole.log 2>&1
await 'the sweep' queue_is_empty
expect 'the merged sweep has the table of a single job' cmp whole-sweep/sweep.csv sweep/sweep.csv

printf 'mu,model\n0.2,particle\n0.5,fluctuating\n0.7,particle\n' > design.csv
job=(sweep --design design.csv --agents 2000 --runs 50 --backend cpu)
"$submit" --shards 2 --out design -- "${job[@]}" > /dev/null
"$GPUOPINION" "${job[@]}" --out whole-design > whole.log 2>&1
await 'the design' queue_is_empty
expect 'the merged design has the runs of a single job' cmp whole-design/runs.csv design/runs.csv

# Held jobs show what was asked for.
asks() { scontrol show job "$1" | grep -E "$2"; }
read -r array merge < <("$submit" --shards 1 --out held --hold --gpu --partition=gpu --constraint=big --mem=700 -- run)
expect 'a task asks for one GPU' asks "$array" 'gpu:1'
expect 'its merge keeps out of the partition for GPUs' asks "$merge" 'Partition=all '
expect 'and has its constraint' asks "$merge" 'Features=big'
expect 'and its memory' asks "$merge" 'MinMemoryNode=700M'
read -r _ merge < <("$submit" --shards 1 --out held --hold --mem=700 --merge-mem=300 -- run)
expect 'unless the merge is given its own' asks "$merge" 'MinMemoryNode=300M'
"$submit" --shards 1 --out held --hold --merge-partition=absent -- run > ids 2> refusal && exit 1
expect 'a refused merge leaves the id of the array' asks "$(cat ids)" 'JobName=gpuopinion$'
expect 'and the command that merges' grep 'merge .*held/shards' refusal

# No second cluster can be had here, so a stand-in for sbatch answers as if one had taken the job.
mkdir stand-in
printf '#!/bin/sh\necho "$*" >> asked; echo "7;south"\n' > stand-in/sbatch
chmod +x stand-in/sbatch
PATH=$work/stand-in:$PATH "$submit" --shards 1 --out held --clusters=north,south -- run > /dev/null
expect 'the merge goes to the cluster that took the array' grep 'afterok:7 .*--clusters=south$' asked
scancel --me

# The stand-in driver shows two GPUs to every job, and computes nothing.
mkdir driver
gcc -shared -fPIC "$stub" -o driver/libcuda.so.1
with_driver() { LD_LIBRARY_PATH=$work/driver OCL_ICD_VENDORS=$work/driver STUB_CONTEXTS=$work/$1 "${@:2}" > /dev/null; }
with_driver granted.txt "$submit" --shards 1 --out broken --gpu -- run --runs 2
with_driver withheld.txt env CUDA_VISIBLE_DEVICES=0 sbatch --output=withheld.log --wrap "$GPUOPINION devices"
"$submit" --shards 1 --out huge --mem=500 -- run --agents 1e9 --backend cpu > /dev/null
SLURM_MEM_PER_NODE=200 sbatch --mem-per-cpu=1500 --cpus-per-task=2 --output=stale-node.log --wrap "$GPUOPINION devices" > /dev/null
SLURM_MEM_PER_CPU=200 sbatch --mem=3000 --output=stale-cpu.log --wrap "$GPUOPINION devices" > /dev/null
await 'the last jobs' queue_is_empty
expect 'a broken GPU fails the task that was granted it' grep '^error: .*self-check' broken/logs/shard-0.log
expect 'a job without a GPU leaves them alone' test -e granted.txt -a ! -e withheld.txt
expect 'and says why' grep 'Slurm has granted this job no GPU' withheld.log
expect 'a run beyond the granted memory is refused' grep 'this process has 524.3 MB' huge/logs/shard-0.log
expect 'and its merge never starts' test ! -e huge/logs/merge.log
expect 'memory inherited for the node does not hide the grant' grep '^cpu .* 3.15 GB' stale-node.log
expect 'nor does memory inherited for each CPU' grep '^cpu .* 3.15 GB' stale-cpu.log
echo "slurm: $passed passed, 0 failed"
