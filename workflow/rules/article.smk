rule article:
    """The replication as one PDF: the figures, the extensions and the verdicts, set in workflow/article's text."""
    input:
        results=article_files,
    output:
        "results/article.pdf",
    log:
        "logs/article.log",
    localrule: True
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=1000,
    params:
        config=lambda wildcards: session.plan.config.model_dump_json(),
        stamp=lambda wildcards: session.plan.article_stamp(),  # covers the text too
    run:
        workers.run("article", log, params.config, params.stamp, output, *input.results)
