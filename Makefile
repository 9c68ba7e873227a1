PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: lab setup test quick test-browser test-install lint notebooks book bench

lab: setup  ## Open the course in JupyterLab
	$(BIN)/hmimo-lab start

setup: .venv/installed  ## Install, and nothing else

test: .venv/installed-test  ## Unit tests, doctests and every notebook
	$(BIN)/python -m pytest
	$(BIN)/python -m pytest --nbval --nbval-current-env notebooks/*.ipynb

quick: .venv/installed-test  ## The tests that run no notebook and take under a few seconds each
	$(BIN)/python -m pytest -m 'not browser and not install and not slow'

test-browser: book  ## JupyterLab and the book in Chromium, which must be on PATH
	$(BIN)/python -m pytest -m browser tests/browser

test-install: .venv/installed-test  ## A wheel in a new environment, outside the checkout
	$(BIN)/python -m pytest -m install tests/install

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

notebooks: .venv/installed-test  ## Run the notebooks in place to refresh their outputs
	$(BIN)/python tools/refresh_outputs.py $(or $(ONLY),notebooks/*.ipynb)

book: .venv/installed-test  ## The static site, in build/book
	rm -rf build/book build/doctrees
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs/book --doctree-dir build/doctrees . build/book
	@echo "Open build/book/index.html"

bench: .venv/installed-test  ## Speed beside the peers; run it on a quiet machine
	$(INSTALL) '.[bench]'
	$(BIN)/python -m benchmarks $(ONLY)

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hmimo-lab needs Python 3.11 or newer: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	@touch $@

.venv/installed: .venv/created pyproject.toml constraints.txt
	@echo "Installing hmimo-lab into .venv; the first time takes a minute or two."
	$(INSTALL) .
	@touch $@

.venv/installed-test: .venv/created pyproject.toml constraints.txt
	$(INSTALL) '.[test]'
	@touch .venv/installed $@
