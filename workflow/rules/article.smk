rule article:
    """The replication as one PDF: the figures, the extensions and the verdicts, set in workflow/article's text."""
    input:
        results=_netalloc.inputs.article,  # every figure's PDF and data, and results/claims.csv
        trigger=_netalloc.inputs.trigger("results/article.pdf"),
    output:
        "results/article.pdf",
    log:
        "logs/article.log",
    localrule: True
    container:
        None
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=1000,
    params:
        netalloc=_netalloc.params.command,
        config=lambda wildcards: _netalloc.fit_in_command([_netalloc.session.plan.article_config()]),
        stamp=lambda wildcards: _netalloc.session.plan.article_stamp(),
    shell:
        "{params.netalloc} netalloc.reports.article.job:article "
        "--config {params.config:q} --stamp {params.stamp:q} "
        "--results {input.results:q} --output {output:q} --keep {output:q} --log {log:q}"
