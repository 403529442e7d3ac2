def archived(wildcards):
    """The paper, and the extensions that have been built, each brought up to date."""
    figures = [*PAPER, *build.built_extensions()]
    files = [*pictures(*figures), "results/claims.csv", "results/claims.md", "results/recipes/claims"]
    files += [f"results/recipes/{name}.plot" for name in figures]
    for name in [*figures, "evidence"]:
        files += [f"results/figure_data/{name}.nc", f"results/recipes/{name}.data", *build.run_files(name)]
    return list(dict.fromkeys(files))


# No output: the archive is named after its content, which is known only at the end.
rule archive:
    input:
        archived,
    log:
        "logs/archive.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        root=lambda w: str(ROOT),
        config=lambda w: build.config.model_dump_json(),
    shell:
        "{JOB} archive {log:q} {params.root:q} {params.config:q} {input:q}"
