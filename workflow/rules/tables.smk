rule:
    """The data of the paper, and of whatever else has been built, as tables. Ask for it as `csv`."""
    name:
        "results/csv"
    input:
        data=_netalloc.inputs.built_data,
    log:
        "logs/csv.log",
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
        "{params.netalloc} netalloc.workflow.jobs.csv:csv " "--sources {input.data:q} --log {log:q}"


rule netalloc_table:
    """One of those tables, for a rule of the user's that reads it."""
    input:
        data=_netalloc.inputs.data_of_table,  # results/figure_data/{name}.nc
        trigger=_netalloc.inputs.trigger("results/csv/{table}.csv"),
    output:
        "results/csv/{table}.csv",
    log:
        "logs/csv/{table}.log",
    wildcard_constraints:
        table=_netalloc.targets.any_table(),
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
        "{params.netalloc} netalloc.workflow.jobs.table:table "
        "--source {input.data:q} --output {output:q} --log {log:q}"


use rule netalloc_table as netalloc_table_scenario with:
    output:
        "scenarios/{scenario}/results/csv/{table}.csv",
    log:
        "logs/scenarios/{scenario}/csv/{table}.log",
    wildcard_constraints:
        scenario=_netalloc.targets.any_scenario(),
        table=_netalloc.targets.any_table(),
