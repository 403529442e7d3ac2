rule graphs:
    """One batch of an ensemble's random graphs, with the noise of their capacities."""
    input:
        trigger=_netalloc.inputs.trigger("results/graphs/{ensemble}/{samples}.nc"),
    output:
        "results/graphs/{ensemble}/{samples}.nc",
    log:
        "logs/graphs/{ensemble}/{samples}.log",
    wildcard_constraints:
        ensemble=r"\w[\w.+-]*",
        samples=r"\d+-\d+",
    # Only a fallback: a build gives graphs and runs the priorities of netalloc/workflow/plan/order.py.
    priority: 1_000_000
    group:
        _netalloc.params.group  # "graphs", for a short job
    container:
        None
    threads: 1
    resources:
        mem_mb=_netalloc.params.mem_mb,
        runtime=_netalloc.params.runtime,
    params:
        netalloc=_netalloc.params.command,
        ensemble=_netalloc.params.ensemble,
        seed=_netalloc.params.seed,
    shell:
        "{params.netalloc} netalloc.workflow.jobs.graphs:graphs "
        "--parameters {params.ensemble:q} --seed {params.seed} --output {output:q} "
        "--mem-mb {resources.mem_mb} --log {log:q}"
