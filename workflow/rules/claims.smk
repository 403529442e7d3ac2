rule claims:
    """The verdict on each statement of the paper, from the figures' data."""
    input:
        data=paper_data_files,
    output:
        table=report(
            "results/claims.csv",
            caption="../report/claims.rst",
            category="Claims",
            labels={"table": "claims.csv"},
        ),
        page="results/claims.md",
    log:
        "logs/claims.log",
    localrule: True
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=750,
    run:
        workers.run("claims", log, output.table, output.page, *input.data)
