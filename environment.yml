# The dependencies of pyproject.toml, for conda. The workflow runs the source in src/ as it is.
name: netalloc
channels:
  - conda-forge
  - bioconda
dependencies:
  - python>=3.11
  - matplotlib>=3.10
  - netcdf4>=1.7
  - networkx>=3.4
  - numba>=0.62
  - numpy>=2.0
  - pydantic>=2.10
  - pygments>=2.18
  - pyyaml>=6.0
  - scipy>=1.15
  - snakemake>=9.27,<10
  - xarray>=2025.1
  - xlsxwriter>=3.2
