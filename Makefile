# Every target makes the environment in .venv if it is missing. `make help` lists them.

PYTHON ?= python3
RUNS ?= $(or $(FDC_RUNS),25)

BIN := .venv/bin
READY := .venv/.ready
SITE := _build/html
BUILD := FDC_RUNS=$(RUNS) $(BIN)/jupyter-book build . --all -n -W --keep-going
TOOL := PYTHONPATH=book/_ext $(BIN)/python -m booktools

.PHONY: help setup book student pdf lab test lint format check-site check-tooling bench \
	chromium clean
.NOTPARALLEL:

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 16

setup: $(READY) ## Make the environment, with the pinned versions

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: set PYTHON" \
		if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

book: $(READY) ## Build the website in _build/html; RUNS=3 gives a quick preview
	$(BUILD)

student: $(READY) ## Build the site and notebooks without solutions, in _build/student
	FDC_EDITION=student $(BUILD) --path-output _build/.student
	rm -rf _build/student
	mkdir -p _build/student/notebooks
	cp -R _build/.student/_build/html _build/student/html
	cp _build/student/html/_sources/book/*.ipynb _build/student/notebooks

pdf: chromium book ## Print the whole book to _build/fdc-agde.pdf
	$(TOOL).pdf $(SITE) _build/fdc-agde.pdf

# A notebook that is already in notebooks/ may hold a reader's work, so it is left alone.
lab: $(READY) ## Open the chapters in JupyterLab; builds a preview first if there is no site
	test -f $(SITE)/searchindex.js || $(MAKE) book RUNS=3
	mkdir -p notebooks
	for file in $(SITE)/_sources/book/*.ipynb; do \
		test -e "notebooks/$${file##*/}" || cp "$$file" notebooks; done
	FDC_STORE="$(CURDIR)/_build/runs" $(BIN)/jupyter-lab notebooks $(LAB_OPTIONS)

test: $(READY) ## Run the tests and the docstrings' examples
	$(BIN)/pytest

lint: $(READY) ## Check style and types, in the chapters' cells too
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(TOOL).cells book/*.md
	$(BIN)/mypy

format: $(READY) ## Format the code and the chapters' cells
	$(BIN)/ruff format .
	$(TOOL).cells --fix book/*.md

check-site: chromium book ## Check every page in Chromium, and run the downloaded notebooks
	$(BIN)/pytest -m site tests/book

check-tooling: chromium $(READY) ## Test the build, the site's checks and the packaging
	$(BIN)/pytest -m tooling tests

bench: $(READY) ## Measure speed against pygmo, SciPy and pymoo
	$(BIN)/python -m pip install --quiet -c requirements.txt -e '.[bench]'
	$(BIN)/python -m benchmarks

# Installs Chromium where that needs no password, and otherwise says what to do.
chromium:
	@test -n "$(CHROMIUM)" || command -v chromium >/dev/null \
		|| command -v chromium-browser >/dev/null || command -v google-chrome >/dev/null \
		|| { test "$$(id -u)" = 0 && apt-get update -qq \
			&& DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium fonts-dejavu-core; } \
		|| { echo "Install Chromium or Chrome, or set CHROMIUM to its path." >&2; exit 1; }

clean: ## Remove everything that was built, and the stored runs; .venv and notebooks/ stay
	rm -rf _build build dist .mypy_cache .pytest_cache .ruff_cache
