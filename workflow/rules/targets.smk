# Names to ask for, beside figures/all. A figure answers to figures/fig03, and to its file's name.
for name, target in session.plan.drawn.items():
    for alias in sorted({name, target.entry.stem}):

        rule:
            name:
                f"figures/{alias}"
            input:
                figure_files(name),


rule:
    name:
        "figures/extensions"
    input:
        figure_files(*session.plan.names(in_paper=False)),


rule misspelt:
    """Any other name under figures/ gets a suggestion."""
    input:
        unknown_target,
    output:
        r"figures/{name,[\w-]+}",
