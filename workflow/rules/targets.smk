# Names to ask for, beside figures/all: figures/extensions, figures/fig01 …
for _netalloc_name, _netalloc_files in _netalloc.targets.files_by_name().items():
    if _netalloc_name != "figures/all":

        rule:
            name:
                _netalloc_name
            input:
                _netalloc_files,


del _netalloc_name, _netalloc_files
