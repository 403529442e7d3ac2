# snakemake figures/all --profile profiles/slurm
# Needs the `slurm` extra. Solver jobs go to the cluster; aggregation and drawing stay on this node.
executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
# Jobs take seconds, so up to 10 go into one submission, which runs them on one core, one after the other.
group-components: [graphs=10, solve=10]
# Of one submission. Raise it if a rule of your own asks for more threads.
cores: 1
# Uncomment and fill in what your cluster asks for.
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
