# Our rules share the Snakefile's namespace with the user's, so they use one name, `_netalloc`:
#   _netalloc.inputs   the files that a job reads. Its trigger reruns it if other settings or code made its output.
#   _netalloc.params   a job's settings and resources, and the command that does it: netalloc/workflow/workers/command.py

import netalloc.workflow.rules.supported as _netalloc

_netalloc.require_recent_snakemake()

import netalloc.workflow.rules.backend as _netalloc

# In Snakemake 9.9, a module has no `config` unless it is given one.
_netalloc = _netalloc.Backend(workflow, globals().setdefault("config", {}))

# For the user's rules; see docs/extending.md.
session = _netalloc.session
paper_files = _netalloc.targets.paper_files
