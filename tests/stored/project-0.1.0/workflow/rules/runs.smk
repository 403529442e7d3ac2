# No input: the folder's name holds a digest of the parameters and the code.
rule solve:
    output:
        "results/runs/{run}/{start}-{stop}.nc",
    log:
        "logs/solve/{run}/{start}-{stop}.log",
    wildcard_constraints:
        start=r"\d+",
        stop=r"\d+",
    # Long jobs go first, so that no core waits for one at the end.
    priority: lambda wildcards: round(build.run_seconds(wildcards.run, wildcards.start, wildcards.stop))
    threads: 1
    resources:
        mem_mb=lambda w: build.run_needs(w.run, w.start, w.stop).mem_mb,
        runtime=lambda w: build.run_needs(w.run, w.start, w.stop).runtime,
    params:
        job=lambda w: build.run_job(w.run),
    shell:
        "{JOB} run {log:q} {params.job:q} {wildcards.start} {wildcards.stop} {output:q}"
