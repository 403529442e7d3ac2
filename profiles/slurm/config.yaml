# snakemake figures/all --profile profiles/slurm
# Needs the `slurm` extra. Solver jobs go to the cluster; aggregation and drawing stay on this node.
executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
# Most jobs take seconds, so up to 10 of those go into one submission, which runs them on one core, one after the
# other. If one of them fails, Snakemake deletes what the others wrote.
group-components: [graphs=10, solve=10]
# Of one submission. Raise it if a rule of your own asks for more threads.
cores: 1
# Uncomment and fill in what your cluster asks for.
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
# Set no `mem_mb_per_cpu` there. The SLURM plugin would ask for that in place of each job's own estimate, and
# large jobs would run out of memory.
