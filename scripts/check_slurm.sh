#!/usr/bin/env bash
# Build a figure through a real one-node SLURM and compare it with a local build.
#
# Needs root and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. The cluster lives in
# private network, host-name and mount namespaces, on loopback, and stops with this script.
set -euo pipefail

for tool in slurmctld slurmd sbatch munged ip unshare snakemake netalloc; do
    command -v "$tool" >/dev/null || { echo "check_slurm.sh needs $tool" >&2; exit 1; }
done
[ "$(id -u)" = 0 ] || { echo "check_slurm.sh needs root" >&2; exit 1; }
[ "${1:-}" = inside ] || exec unshare --net --uts --mount "$0" inside

work=$(mktemp -d)
daemons=()
stop() {
    status=$?
    [ $status = 0 ] || tail -n 20 "$work"/*.log >&2
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
    exit $status
}
trap stop EXIT

ip link set lo up
ip address add 127.0.0.2/8 dev lo
hostname localhost
chmod 755 "$work"
mkdir "$work"/{etc,state,spool}
cat >"$work/etc/slurm.conf" <<CONF
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
# Jobs lose SLURM_CONF, so the config has to be where SLURM looks for it.
mount --bind "$work/etc" /etc/slurm

(umask 077 && head -c 1024 /dev/urandom >"$work/munge.key")
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" >"$work/munge.log" 2>&1 &
daemons+=($!)
for _ in $(seq 50); do [ -S "$work/munge.socket" ] || sleep 0.1; done
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$work/slurmd.log" 2>&1 &
daemons+=($!)
for _ in $(seq 30); do [ "$(sinfo -h -o %t 2>/dev/null)" = idle ] || sleep 1; done

build() {
    netalloc init "$work/$1" >/dev/null
    # The study has a function of the user's, so its job is submitted singly and not in a group.
    echo "studies: {own: {nodes: 20, samples: 2, show: 'examples/small_world.py:gini'}}" >"$work/$1/own.yaml"
    (cd "$work/$1" && timeout 600 snakemake figures/fig10 results/figure_data/own.nc "${@:2}" \
        --configfile workflow/presets/quick.yaml own.yaml --config seed=7) >"$work/$1.log" 2>&1
}
build local
build cluster --profile profiles/slurm --slurm-status-command squeue --slurm-no-account \
    --slurm-init-seconds-before-status-checks 5

finished=$(squeue -h -t COMPLETED -o %i | wc -l)
python - "$work" "$finished" <<'PYTHON'
import sys

from netalloc import open_result

work, finished = sys.argv[1], int(sys.argv[2])
for name in "fig10", "own":
    local, cluster = (open_result(f"{work}/{build}/results/figure_data/{name}.nc") for build in ("local", "cluster"))
    if finished < 2 or not local.identical(cluster):
        sys.exit(f"SLURM finished {finished} jobs; the numbers of {name} are the same: {local.identical(cluster)}")
print(f"SLURM ran {finished} jobs, and Fig. 10 and a study have the same numbers as a local build.")
PYTHON
