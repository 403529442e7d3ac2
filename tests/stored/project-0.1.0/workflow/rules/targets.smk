def pictures(*names):
    return [f"figures/{FIGURES[name].stem}.{kind}" for name in names for kind in ("pdf", "png")]


rule:
    name:
        "figures/all"
    default_target: True
    input:
        pictures(*PAPER),
        "results/claims.csv",


rule:
    name:
        "figures/extensions"
    input:
        pictures(*EXTENSIONS),


for name in FIGURES:

    rule:
        name:
            f"figures/{name}"
        input:
            pictures(name),
