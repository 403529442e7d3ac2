rule aggregate:
    """All that one figure plots: averages over its runs, and the theory beside them."""
    input:
        runs=run_files,
    output:
        "results/figure_data/{name}.nc",
    log:
        "logs/aggregate/{name}.log",
    wildcard_constraints:
        name="|".join(session.plan.targets),
    # At once: Snakemake looks at every input of a waiting job each time that it schedules another.
    priority: 1_000_000
    localrule: True
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=lambda wildcards: session.plan.data_needs(wildcards.name).mem_mb,
    params:
        figure=lambda wildcards: session.plan.data_job(wildcards.name),
    run:
        workers.run("aggregate", log, params.figure, output, *input.runs, mem_mb=resources.mem_mb)
