rule graphs:
    """One batch of an ensemble's random graphs, with the noise of their capacities."""
    output:
        "results/graphs/{ensemble}/{samples}.nc",
    log:
        "logs/graphs/{ensemble}/{samples}.log",
    wildcard_constraints:
        ensemble=r"\w[\w.+-]*",
        samples=r"\d+-\d+",
    priority: 1_000_000
    group:
        "graphs"
    threads: 1
    resources:
        mem_mb=lambda wildcards: session.plan.needs(graph_batch(wildcards)).mem_mb,
        runtime=lambda wildcards: session.plan.needs(graph_batch(wildcards)).runtime,
    params:
        ensemble=ensemble_parameters,
        seed=lambda wildcards: session.plan.config.seed,
    run:
        workers.run("graphs", log, params.ensemble, params.seed, output, mem_mb=resources.mem_mb)
