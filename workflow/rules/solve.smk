rule solve:
    """Certified measurements of one run on one batch of samples. The run's name digests its code too."""
    input:
        graphs=graph_files,
    output:
        "results/runs/{run}/{samples}.nc",
    log:
        "logs/solve/{run}/{samples}.log",
    wildcard_constraints:
        run=r"\w[\w.+-]*",
        samples=r"\d+-\d+",
    priority: lambda wildcards: session.plan.priority(run_batch(wildcards))
    group:
        "solve"
    threads: 1
    resources:
        mem_mb=lambda wildcards: session.plan.needs(run_batch(wildcards)).mem_mb,
        runtime=lambda wildcards: session.plan.needs(run_batch(wildcards)).runtime,
    params:
        run=run_parameters,
    run:
        workers.run("solve", log, params.run, output, *input.graphs, mem_mb=resources.mem_mb)
