# All that the README uses, for conda. In a clone: conda env create, then conda activate netalloc.
# In a project laid out by `netalloc init`, put the path of a clone or a wheel in place of the dot.
name: netalloc
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - jinja2>=3.1
  - matplotlib>=3.10
  - netcdf4>=1.7
  - networkx>=3.4
  - numba>=0.62,<0.69
  - numpy>=2.0
  - openpyxl>=3.1
  - packaging>=24
  - psutil>=5.9
  - pydantic>=2.11
  - pygments>=2.18
  - pyyaml>=6.0
  - scipy>=1.15
  - tqdm>=4.66
  - xarray>=2025.1
  - immutables  # Snakemake needs it, and pip would need a C compiler for it from Python 3.14 on
  - make
  - pip
  - pip:
      - snakemake>=9.9  # conda-forge has none
      - topohub>=1.5
      - typst>=0.14
      - --editable .
