rule aggregate:
    input:
        recipe="results/recipes/{name}.data",
        runs=lambda w: build.run_files(w.name),
    output:
        "results/figure_data/{name}.nc",
    log:
        "logs/aggregate/{name}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=lambda w: build.data_needs(w.name).mem_mb,
        runtime=lambda w: build.data_needs(w.name).runtime,
    params:
        job=lambda w: build.data_job(w.name),
    shell:
        "{JOB} aggregate {log:q} {params.job:q} {output:q} {input.runs:q}"


for name, entry in FIGURES.items():

    rule:
        name:
            f"draw_{name}"
        input:
            recipe=f"results/recipes/{name}.plot",
            data=f"results/figure_data/{name}.nc",
        output:
            pdf=f"figures/{entry.stem}.pdf",
            png=report(
                f"figures/{entry.stem}.png",
                caption="../report/figure.rst",
                category="The paper" if name in PAPER else "Extensions",
                labels={"figure": entry.stem},
            ),
        log:
            f"logs/draw/{name}.log",
        localrule: True
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            name=name,
            caption=entry.caption,
            parameters=[f"{key} = {value}" for key, value in build.data_jobs[name]["parameters"].items()],
            style=lambda w: build.style,
        shell:
            "{JOB} draw {log:q} {params.name} {params.style:q} {input.data:q} {output.pdf:q} {output.png:q}"
