def dated(pair):
    """Inputs that make a job run, and inputs that only show where its output came from."""
    return pair[0] + [ancient(file) for file in pair[1]]


rule aggregate:
    input:
        loudly(lambda w: dated(schedule.data_inputs(w.name))),
    output:
        "results/figure_data/{name}.nc",
    log:
        "logs/aggregate/{name}.log",
    wildcard_constraints:
        name="|".join(plan.targets),
    localrule: True
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=lambda w: plan.data_needs(w.name).mem_mb,
        runtime=lambda w: plan.data_needs(w.name).runtime,
    params:
        job=lambda w: plan.data_job(w.name),
        runs=lambda w: [str(batch.path) for batch in plan.batches(w.name)],
    run:
        workers.run("aggregate", log, params.job, output, *params.runs, mem_mb=resources.mem_mb)


for name, target in plan.targets.items():
    if target.pictures:

        rule:
            name:
                f"draw_{name}"
            input:
                loudly(lambda w, t=target: dated(schedule.inputs_from_data(t.pictures, [t.entry.name]))),
            output:
                pdf=str(target.pictures[0]),
                png=report(
                    str(target.pictures[1]),
                    caption="report/figure.rst",
                    category="The paper" if target.entry.figure.in_paper else "Extensions",
                    labels={"figure": target.entry.stem},
                ),
            log:
                f"logs/draw/{name}.log",
            # Last, since they are many and short, and so fill the cores to the end.
            priority: -1
            localrule: True
            threads: 1
            resources:
                local_jobs=1,
                mem_mb=750,
                runtime=10,
            params:
                name=name,
                data=str(target.data),
                caption=target.entry.caption,
                parameters=[f"{key} = {value}" for key, value in target.settings.model_dump().items()],
                style=lambda w: plan.style,
            run:
                workers.run("draw", log, params.name, params.style, params.data, output.pdf, output.png)


rule claims:
    input:
        loudly(lambda w: dated(schedule.claims_inputs())),
    output:
        table=report(
            "results/claims.csv",
            caption="report/claims.rst",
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
        runtime=10,
    params:
        data=[str(plan.targets[name].data) for name in plan.names(in_paper=True)],
    run:
        workers.run("claims", log, output.table, output.page, *params.data)
