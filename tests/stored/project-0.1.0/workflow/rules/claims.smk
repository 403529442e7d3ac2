rule claims:
    input:
        recipe="results/recipes/claims",
        data=expand("results/figure_data/{name}.nc", name=[*PAPER, "evidence"]),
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
        mem_mb=1000,
        runtime=10,
    shell:
        "{JOB} claims {log:q} {output.table:q} {output.page:q} {input.data:q}"
