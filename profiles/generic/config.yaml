# For any scheduler: replace the two commands with your own (docs/clusters.md has PBS, SGE and LSF).
executor: cluster-generic
jobs: 100
cluster-generic-submit-cmd: sbatch --parsable --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime} --output=.snakemake/cluster-%j.log
cluster-generic-cancel-cmd: scancel
# Seconds that a result may take to appear on a shared file system.
latency-wait: 60
default-resources:
  mem_mb: 1000
  runtime: 10
