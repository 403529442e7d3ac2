# A scenario shares the rules `graphs` and `solve`, and their files, with the paper. The later rules are the
# paper's too, with other paths.


use rule aggregate as aggregate_scenario with:
    output:
        "scenarios/{scenario}/results/figure_data/{name}.nc",
    log:
        "logs/scenarios/{scenario}/aggregate/{name}.log",
    wildcard_constraints:
        scenario=_netalloc.targets.any_scenario(),
        name=_netalloc.targets.any_name(),


use rule claims as claims_scenario with:
    output:
        table="scenarios/{scenario}/results/claims.csv",
        page="scenarios/{scenario}/results/claims.md",
    log:
        "logs/scenarios/{scenario}/claims.log",
    wildcard_constraints:
        scenario=_netalloc.targets.any_scenario(),


rule draw_scenario:
    """One figure of a scenario, headed by the scenario's name and the keys that differ."""
    input:
        data=_netalloc.inputs.data_of_pictures,  # scenarios/{scenario}/results/figure_data/{name}.nc
        trigger=_netalloc.inputs.trigger("figures/{stem}.pdf", "figures/{stem}.png"),
    output:
        pdf="scenarios/{scenario}/figures/{stem}.pdf",
        png="scenarios/{scenario}/figures/{stem}.png",
    log:
        "logs/scenarios/{scenario}/draw/{stem}.log",
    wildcard_constraints:
        scenario=_netalloc.targets.any_scenario(),
        stem=_netalloc.targets.any_stem(),
    priority: 1_000_000
    localrule: True
    container:
        None
    threads: 1
    resources:
        local_jobs=1,
        mem_mb=750,
    params:
        netalloc=_netalloc.params.command,
        name=_netalloc.params.figure_name,
        style=_netalloc.params.style,
    shell:
        "{params.netalloc} netalloc.workflow.jobs.draw:draw "
        "--name {params.name:q} --style {params.style:q} --source {input.data:q} "
        "--pictures {output:q} --log {log:q}"


# The optional files of a figure: its SVG, and a .txt with its caption if it is drawn without headings.
use rule draw_scenario as draw_scenario_svg with:
    input:
        data=_netalloc.inputs.data_of_svg_or_caption,
        trigger=_netalloc.inputs.trigger("figures/{stem}.{kind}"),
    output:
        "scenarios/{scenario}/figures/{stem}.{kind}",
    log:
        "logs/scenarios/{scenario}/draw/{stem}.{kind}.log",
    wildcard_constraints:
        scenario=_netalloc.targets.any_scenario(),
        stem=_netalloc.targets.any_stem(),
        kind="svg|txt",


if _netalloc.session.plan.config.style.extras:

    use rule draw_scenario_svg as draw_svg with:
        output:
            "figures/{stem}.{kind}",
        log:
            "logs/draw/{stem}.{kind}.log",
        wildcard_constraints:
            stem=_netalloc.targets.any_stem(),
            kind="|".join(_netalloc.session.plan.config.style.extras),
