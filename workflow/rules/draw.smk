# One rule a figure: draw_fig01, draw_fig02 …
for _netalloc_figure in _netalloc.session.plan.entries():

    rule:
        name:
            f"draw_{_netalloc_figure.name}"
        input:
            data=lambda wildcards, name=_netalloc_figure.name: _netalloc.inputs.figure_data(name),
            trigger=_netalloc.inputs.trigger(
                f"figures/{_netalloc_figure.stem}.pdf", f"figures/{_netalloc_figure.stem}.png"
            ),
        output:
            pdf=f"figures/{_netalloc_figure.stem}.pdf",
            png=report(
                f"figures/{_netalloc_figure.stem}.png",
                caption="../report/figure.rst",
                category="The paper" if _netalloc_figure.figure.in_paper else "Extensions",
                labels={"figure": _netalloc_figure.stem},
            ),
        log:
            f"logs/draw/{_netalloc_figure.name}.log",
        # Draw as soon as the data are there, so that the user has something to look at.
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
            name=_netalloc_figure.name,
            style=_netalloc.params.style,
            caption=_netalloc.params.caption,
        shell:
            "{params.netalloc} netalloc.workflow.jobs.draw:draw "
            "--name {params.name:q} --style {params.style:q} --source {input.data:q} "
            "--pictures {output:q} --log {log:q}"


del _netalloc_figure
