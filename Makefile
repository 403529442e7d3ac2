PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
# For example: make figures ARGS="--config seed=2"
ARGS ?=
# A commit whose full build `make bench` times beside this one's.
AGAINST ?=
# The versions of `make test-versions`: the oldest that we admit, one between, and the newest.
SNAKEMAKES ?= 9.9.0 9.17.3 9.27.2

.PHONY: explore test-explore help status clean quick csv figures extensions article report archive docs gallery lint test test-quick test-versions test-archive test-cluster bench
.PRECIOUS: .venv/.installed-%

figures: .venv/.installed-topologies  ## the paper's eleven figures, and the verdicts
	"$(BIN)/snakemake" figures/all $(ARGS)

quick: .venv/.installed-topologies  ## a first look at small sizes, in scenarios/quick/
	"$(BIN)/snakemake" scenarios/quick $(ARGS)

extensions: .venv/.installed-topologies  ## the figures that go beyond the paper, and your studies
	"$(BIN)/snakemake" figures/extensions $(ARGS)

explore: .venv/.installed-explore  ## open a page in the browser that shows what a parameter does
	"$(BIN)/netalloc" explore $(ARGS)

article: .venv/.installed-article  ## results/article.pdf
	"$(BIN)/snakemake" article $(ARGS)

csv: .venv/.installed-topologies  ## the figures' data as tables, in results/csv/
	"$(BIN)/snakemake" csv $(ARGS)

report: figures  ## report.html, with captions, parameters and run times
	"$(BIN)/snakemake" figures/all --report report.html $(ARGS)

archive: .venv/.installed-topologies  ## the workflow and its results as one file, in archives/
	"$(BIN)/snakemake" archive $(ARGS)

gallery: .venv/.installed-article  ## renew the pictures and tables in docs/, and the reference data
	"$(BIN)/snakemake" article
	"$(BIN)/python" -m scripts.refresh_docs

docs: .venv/.installed-docs  ## the manual as a site, at docs/_build/html/index.html
	"$(BIN)/python" -m scripts.list_names
	"$(BIN)/sphinx-build" --quiet --fresh-env --fail-on-warning --doctree-dir docs/_build/doctrees docs docs/_build/html
	@echo "Open docs/_build/html/index.html"

lint: .venv/.installed-article .venv/.installed-test  ## ruff, mypy and snakefmt
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	PATH="$(BIN):$$PATH" snakefmt --check Snakefile workflow/rules src/netalloc/workflow/project.smk

test: lint .venv/.installed-docs  ## ruff, mypy, snakefmt and all of pytest, which also builds the manual
	"$(BIN)/pytest" -n auto --dist loadgroup

test-quick: lint  ## the same, without the slow tests
	"$(BIN)/pytest" -n auto --dist loadgroup -m "not slow"

test-versions: .venv/.installed-article .venv/.installed-test  ## the workflow's tests, on three versions of Snakemake
	for version in $(SNAKEMAKES); do scripts/test_with_snakemake.sh $$version || exit; done

test-explore: .venv/.installed-explore .venv/.installed-browser .venv/.installed-test docs  ## the explorer, the reports and the manual, in Chromium
	"$(BIN)/pytest" tests/explore/in_browser.py tests/reports/in_browser.py tests/manual/in_browser.py

test-archive: .venv/.installed-article .venv/.installed-test  ## an archive's own commands, in new environments
	"$(BIN)/pytest" tests/reports/archive/in_new_environment.py

test-cluster: .venv/.installed-slurm  ## a build through a one-node SLURM; needs root
	PATH="$(BIN):$$PATH" scripts/check_slurm.sh

bench: .venv/.installed-bench .venv/.installed-explore .venv/.installed-browser  ## time the solvers and the rebuilds
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 "$(BIN)/python" -m benchmarks
	"$(BIN)/python" -m benchmarks.edits $(AGAINST)
	"$(BIN)/python" -m benchmarks.shares
	"$(BIN)/python" -m benchmarks.explorer

status: .venv/.installed-topologies  ## say which figures are current, stale, missing or left over
	@"$(BIN)/netalloc" status $(ARGS)

clean: .venv/.installed-topologies  ## remove what was built; keeps archives/, .venv and files of your own
	@"$(BIN)/netalloc" clean $(ARGS)

help:  ## this list
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-13s %s\n", $$1, $$2}'

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "netalloc needs Python 3.11 or newer; name one with make PYTHON=...")'
	$(PYTHON) -m venv .venv

# netalloc with one of its extras, at the versions of constraints.txt. pip would byte-compile on one core,
# and the libraries' own tests too, which is half of its time. A file that will not compile does no harm.
.venv/.installed-%: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --no-compile --constraint constraints.txt --editable ".[$*]"
	"$(BIN)/python" -m compileall -qq -j0 -x '/tests?/' .venv/lib || true
	touch $@
