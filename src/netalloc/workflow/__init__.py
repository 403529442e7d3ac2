"""The Python behind the Snakemake rules in the project's workflow/rules/.

Read the packages in this order:

1. `plan`: which files a config asks for.
2. `store`: which files are on the disk, and whether they are ours and current.
3. `jobs`: the work of each rule. A rule's `shell:` names its function.
4. `rules`: what the rules ask while Snakemake plans; `workers`: the processes that run their jobs.
5. `status`: the commands `netalloc status` and `netalloc clean`.

Beside them, `scaffold` lays out a new project, `folders` lists the files in a user's folders, and `legacy`
reads the figure data of earlier releases.
"""
