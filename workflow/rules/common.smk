# Our rules share the Snakefile's namespace with the user's, so they use one name, `_netalloc`:
#   _netalloc.inputs   the files that a job reads. The input `trigger` reruns a job whose output is stale.
#   _netalloc.params   a job's settings and resources
#   _netalloc.targets  the names that a user can ask for, and the values that a wildcard may take
# Each is the module of that name in netalloc/workflow/rules/.
#
# A rule's `shell:` names the function that does its work, as `module:function`, and has a flag for each of its
# parameters. `{params.netalloc}` is the command that passes this call to a worker process. It names the Python
# that runs Snakemake, so each rule opts out of a global `container:`.

import netalloc.workflow.rules.supported as _netalloc

_netalloc.require_recent_snakemake()

import netalloc.workflow.rules.backend as _netalloc

# In Snakemake 9.9, a module has no `config` unless it is given one.
_netalloc = _netalloc.Backend(workflow, globals().setdefault("config", {}))

# For the user's rules; see docs/extending.md.
session = _netalloc.session
paper_files = _netalloc.targets.paper_files
