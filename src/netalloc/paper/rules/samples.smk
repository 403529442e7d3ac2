# The two stages that a cluster runs. A job may write more batches than the one it is known by.


wildcard_constraints:
    folder=r"[^/]+",
    batch=r"\d+-\d+",


for stage, place in (("graphs", "results/graphs"), ("solve", "results/runs")):

    def job_of(wildcards, place=place):
        return schedule.job(f"{place}/{wildcards.folder}/{wildcards.batch}.nc")

    rule:
        name:
            stage
        input:
            loudly(lambda w, place=place: schedule.batch_inputs(f"{place}/{w.folder}/{w.batch}.nc")),
        output:
            place + "/{folder}/{batch}.nc",
        log:
            "logs/" + stage + "/{folder}/{batch}.log",
        # Graphs go first, then long jobs, so that no core waits for one at the end.
        priority: 10**6 if stage == "graphs" else lambda wildcards, job=job_of: 1 + round(job(wildcards).seconds)
        threads: 1
        resources:
            mem_mb=lambda w, job=job_of: job(w).mem_mb,
            runtime=lambda w, job=job_of: job(w).runtime,
        params:
            stage=stage,
            tasks=lambda w, job=job_of: job(w).tasks,
        shell:
            "{JOB} {params.stage} {log:q} {params.tasks:q}"
