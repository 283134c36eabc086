#!/usr/bin/env bash
# Runs a command beside a one-node Slurm that it installs, starts and stops. For testing, as root on Debian:
#   tools/with_slurm.sh .venv/bin/snakemake --profile profiles/slurm firm_panel
# Everything runs in a private network namespace that has only loopback.
set -euo pipefail

CONF=/etc/slurm/slurm.conf # the jobstep plugin drops SLURM_CONF, so only the default place works

if [[ -z ${WITH_SLURM_INSIDE:-} ]]; then
    if [[ -e $CONF || -L $CONF ]]; then
        echo "$CONF exists: this machine has its own Slurm, which is left alone." >&2
        exit 1
    fi
    if ! dpkg -s slurm-wlm munge iproute2 >/dev/null 2>&1; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurm-wlm munge iproute2
    fi
    WITH_SLURM_INSIDE=1 exec unshare --net "$0" "$@"
fi

state=$(mktemp -d /tmp/slurm.XXXXXX)
stop() {
    scancel --user=root 2>/dev/null || true
    for daemon in slurmd slurmctld munged; do
        [[ -s $state/$daemon.pid ]] || continue
        pid=$(<"$state/$daemon.pid")
        kill "$pid" 2>/dev/null || true
        for _ in {1..30}; do
            [[ -e $state/$daemon.pid ]] && kill -0 "$pid" 2>/dev/null && sleep 0.1
        done
    done
    rm -rf "$CONF" "$state"
}
trap stop EXIT
chmod 755 "$state"
mkdir -p "$state/controller" "$state/spool" "$(dirname $CONF)"

ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo finds no usable interface

mungekey --create --keyfile="$state/munge.key"
munged --key-file="$state/munge.key" --socket="$state/munge.socket" --pid-file="$state/munged.pid" \
    --log-file="$state/munged.log" --seed-file="$state/munged.seed"

host=$(hostname -s)
cat >"$state/slurm.conf" <<EOF
ClusterName=local
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
ReturnToService=2
MailProg=/bin/true
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=$host Default=YES MaxTime=INFINITE State=UP
EOF
ln -s "$state/slurm.conf" $CONF
slurmctld -c
slurmd

for _ in {1..30}; do
    if [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; then
        "$@"
        exit
    fi
    sleep 1
done
echo "Slurm did not come up:" >&2
tail "$state"/*.log >&2
exit 1
