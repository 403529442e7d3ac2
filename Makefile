PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
# For example: make figures ARGS="--configfile workflow/presets/quick.yaml"
ARGS ?=
# A commit whose rebuilds `make bench` times beside this one's.
AGAINST ?=

.PHONY: figures extensions article report archive gallery test test-cluster bench
.PRECIOUS: .venv/.installed-%

figures: .venv/.installed-topologies
	"$(BIN)/snakemake" figures/all $(ARGS)

extensions: .venv/.installed-topologies
	"$(BIN)/snakemake" figures/extensions $(ARGS)

article: .venv/.installed-article
	"$(BIN)/snakemake" article $(ARGS)

report: figures
	"$(BIN)/snakemake" figures/all --report report.html $(ARGS)

archive: .venv/.installed-topologies
	"$(BIN)/snakemake" archive $(ARGS)

gallery: .venv/.installed-article
	"$(BIN)/snakemake" article
	"$(BIN)/python" scripts/refresh_docs.py

test: .venv/.installed-article .venv/.installed-test
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	PATH="$(BIN):$$PATH" snakefmt --check Snakefile workflow/rules src/netalloc/paper/project.smk
	"$(BIN)/pytest" -n auto --dist loadgroup

test-cluster: .venv/.installed-slurm
	PATH="$(BIN):$$PATH" scripts/check_slurm.sh

bench: .venv/.installed-bench
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 "$(BIN)/python" -m benchmarks
	"$(BIN)/python" -m benchmarks.edits $(AGAINST)

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "netalloc needs Python 3.11 or newer; name one with make PYTHON=...")'
	$(PYTHON) -m venv .venv

# netalloc with one of its extras, at the versions of constraints.txt. pip would byte-compile on one core,
# and the libraries' own tests too, which is half of its time. A file that will not compile does no harm.
.venv/.installed-%: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --no-compile --constraint constraints.txt --editable ".[$*]"
	"$(BIN)/python" -m compileall -qq -j0 -x '/tests?/' .venv/lib || true
	touch $@
