rule claims:
    """The verdict on each statement of the paper, from the figures' data."""
    input:
        data=_netalloc.inputs.paper_data,  # results/figure_data/{name}.nc
        trigger=_netalloc.inputs.trigger("results/claims.csv", "results/claims.md"),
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
    container:
        None
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=750,
    params:
        netalloc=_netalloc.params.command,
    shell:
        "{params.netalloc} netalloc.workflow.jobs.claims:claims "
        "--sources {input.data:q} --table {output.table:q} --page {output.page:q} "
        "--keep {output:q} --log {log:q}"
