def archived_runs():
    return list(dict.fromkeys(batch for name in session.archived() for batch in plan.batches(name)))


# No output: the archive is named after its content, which is known only at the end.
rule archive:
    input:
        figures=outputs(*session.archived()) + ["results/claims.csv", "results/claims.md"],
        solving=loudly(lambda w: schedule.solving(archived_runs())),
    log:
        "logs/archive.log",
    localrule: True
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=1000,
        runtime=30,
    params:
        root=lambda w: str(session.root),
        config=lambda w: plan.config.model_dump_json(),
        runs=lambda w: [str(batch.path) for batch in archived_runs()],
    run:
        workers.run("archive", log, params.root, params.config, *input.figures, *params.runs)


rule prune:
    log:
        "logs/prune.log",
    localrule: True
    params:
        config=lambda w: plan.config.model_dump_json(),
    run:
        workers.run("prune", log, params.config)
