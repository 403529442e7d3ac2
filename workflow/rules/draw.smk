# One rule a figure: draw_fig01, draw_fig02 …
for name, target in session.plan.drawn.items():

    rule:
        name:
            f"draw_{name}"
        input:
            data=data_file(name),
        output:
            pdf=f"figures/{target.entry.stem}.pdf",
            png=report(
                f"figures/{target.entry.stem}.png",
                caption="../report/figure.rst",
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
        params:
            name=name,
            style=lambda wildcards: session.plan.style,
            caption=lambda wildcards, output: captions.as_rst(output.png),
        run:
            workers.run("draw", log, params.name, params.style, input.data, output.pdf, output.png)
