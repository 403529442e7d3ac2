rule solve:
    """Solve and measure one batch of a run's samples. The run's name digests its parameters and code."""
    input:
        graphs=_netalloc.inputs.graphs,  # results/graphs/{ensemble}/{samples}.nc
        trigger=_netalloc.inputs.trigger("results/runs/{run}/{samples}.nc"),
    output:
        "results/runs/{run}/{samples}.nc",
    log:
        "logs/solve/{run}/{samples}.log",
    wildcard_constraints:
        run=r"\w[\w.+-]*",
        samples=r"\d+-\d+",
    group:
        _netalloc.params.group  # "solve", for a short job
    container:
        None
    threads: 1
    resources:
        mem_mb=_netalloc.params.mem_mb,
        runtime=_netalloc.params.runtime,
    params:
        netalloc=_netalloc.params.command,
        run=_netalloc.params.run,
        reuse=_netalloc.params.reuse,
        user_code=_netalloc.params.user_code,
    shell:
        "{params.netalloc} netalloc.workflow.jobs.solve:solve "
        "--parameters {params.run:q} --graphs {input.graphs:q} --output {output:q} "
        "--reuse {params.reuse} --user-code {params.user_code} --mem-mb {resources.mem_mb} --log {log:q}"
