def outputs(*names):
    return [str(file) for name in names for file in [*plan.targets[name].pictures, plan.targets[name].data]]


rule:
    name:
        "figures/all"
    default_target: True
    input:
        outputs(*plan.names(in_paper=True)),
        "results/claims.csv",


rule:
    name:
        "figures/extensions"
    input:
        outputs(*plan.names(in_paper=False)),


for name, target in plan.targets.items():
    if target.pictures:

        rule:
            name:
                f"figures/{name}"
            input:
                outputs(name),
