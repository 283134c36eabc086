# snakemake --profile profiles/slurm. Each rule asks for its own memory and run time; see docs/clusters.md.
executor: slurm
jobs: 100
# sacct needs Slurm's accounting; without it Snakemake would wait for ever.
slurm-status-command: squeue
# Seconds that a result may take to appear on a shared file system.
latency-wait: 60
default-resources:
  mem_mb: 1000
  runtime: 10
  # slurm_partition: your_partition
  # slurm_account: your_account
