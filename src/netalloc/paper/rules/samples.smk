# The two stages that a cluster runs. A job may write more batches than the one it is known by.


wildcard_constraints:
    folder=r"[^/]+",
    batch=r"\d+-\d+",


def graph_file(wildcards):
    return f"results/graphs/{wildcards.folder}/{wildcards.batch}.nc"


def run_file(wildcards):
    return f"results/runs/{wildcards.folder}/{wildcards.batch}.nc"


rule graphs:
    input:
        loudly(lambda w: schedule.batch_inputs(graph_file(w))),
    output:
        "results/graphs/{folder}/{batch}.nc",
    log:
        "logs/graphs/{folder}/{batch}.log",
    priority: 1_000_000
    threads: 1
    resources:
        graph_jobs=1,
        mem_mb=lambda w: schedule.job(graph_file(w)).mem_mb,
        runtime=lambda w: schedule.job(graph_file(w)).runtime,
    run:
        workers.run("graphs", log, Submitted().job(output[0]).tasks, mem_mb=resources.mem_mb)


rule solve:
    input:
        loudly(lambda w: schedule.batch_inputs(run_file(w))),
    output:
        "results/runs/{folder}/{batch}.nc",
    log:
        "logs/solve/{folder}/{batch}.log",
    # Long jobs go first, so that no core waits for one at the end.
    priority: lambda wildcards: 1 + round(schedule.job(run_file(wildcards)).seconds)
    threads: 1
    resources:
        mem_mb=lambda w: schedule.job(run_file(w)).mem_mb,
        runtime=lambda w: schedule.job(run_file(w)).runtime,
    run:
        workers.run("solve", log, Submitted().job(output[0]).tasks, mem_mb=resources.mem_mb)
