rule prune:
    """Delete the graphs and runs that neither this call's config nor config.yaml alone uses."""
    input:
        _netalloc.inputs.check_before_pruning,
    log:
        "logs/prune.log",
    localrule: True
    container:
        None
    params:
        netalloc=_netalloc.params.command,
        files=lambda wildcards: _netalloc.fit_in_command(_netalloc.params.unused_files(wildcards)),
        listing=_netalloc.params.unused_listing,
    message:
        "{params.listing}"
    shell:
        "{params.netalloc} netalloc.workflow.jobs.prune:prune " "--files {params.files:q} --log {log:q}"


rule netalloc_left_over:
    """Stop a rule that reads what the config no longer asks for. Snakemake would take it as a source file."""
    input:
        _netalloc.inputs.refuse_left_over,
    output:
        "{left_over}",
    log:
        "logs/{left_over}.log",
    wildcard_constraints:
        left_over=_netalloc.targets.any_orphan(),
    container:
        None
    params:
        netalloc=_netalloc.params.command,
    shell:
        "false"
