rule archive:
    """Pack the workflow, its source and its results. No output: it is named after its content."""
    input:
        results=archived_files,
    log:
        "logs/archive.log",
    localrule: True
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=1000,
    params:
        project=lambda wildcards: str(session.snakemake.root),
        config=lambda wildcards: session.plan.config.model_dump_json(),
    run:
        workers.run("archive", log, params.project, params.config, *input.results)


rule prune:
    """Delete the graphs and runs that neither this call's config nor config.yaml alone uses."""
    log:
        "logs/prune.log",
    localrule: True
    params:
        files=lambda wildcards: unused_files(session.kept_plans()),
        listing=lambda wildcards: listing(unused_files(session.kept_plans())),
    message:
        "{params.listing}"
    run:
        workers.run("prune", log, *params.files)
