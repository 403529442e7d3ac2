rule aggregate:
    """All that one figure plots: averages over its runs, and the theory beside them."""
    input:
        runs=_netalloc.inputs.runs,  # results/runs/{run}/{samples}.nc
        trigger=_netalloc.inputs.trigger("results/figure_data/{name}.nc"),
    output:
        "results/figure_data/{name}.nc",
    log:
        "logs/aggregate/{name}.log",
    wildcard_constraints:
        name="|".join(_netalloc.session.plan.targets),
    # At once: Snakemake looks at every input of a waiting job each time that it schedules another.
    priority: 1_000_000
    localrule: True
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=_netalloc.params.mem_mb,
    params:
        netalloc=_netalloc.params.command,
        figure=_netalloc.params.figure,
        runs=_netalloc.params.runs,
    shell:
        "{params.netalloc} netalloc.workflow.jobs.aggregate:aggregate "
        "--figure {params.figure:q} --batches {params.runs:q} --output {output:q} "
        "--mem-mb {resources.mem_mb} --log {log:q}"
