PYTHON ?= python3
BIN = .venv/bin
# Two small processes finish sooner than one whose matrix products fight over the cores.
PYTEST = OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -q
INSTALL = $(BIN)/python -m pip install --quiet -c constraints.txt
LOWEST = .venv-lowest/bin/python
LOWEST_EXTRAS = jupytext linearmodels narwhals nbval pytest-xdist statsmodels vega-datasets
# These tests need the book's tools, or load pickles that a release wrote under pandas 3.
NOT_LOWEST = course released test_browser.py test_pins.py test_project.py

.PHONY: book pdf setup quick test test-lowest test-install lab edit refresh bench

book: .venv/installed-book
	BUDGETLIB_STRICT=1 $(BIN)/budgetlib book book/_build/html

pdf: .venv/installed-book
	BUDGETLIB_STRICT=1 $(BIN)/budgetlib book book/_build/html --pdf

setup: .venv/installed

# The book needs neither JupyterLab nor the test tools, which are a third of the whole.
.venv/installed-book: pyproject.toml constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) -e ".[book]"
	touch $@

.venv/installed: .venv/installed-book
	$(INSTALL) -e ".[book,lab,dev]"
	touch $@

quick: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(PYTEST) --doctest-modules budgetlib --doctest-glob='*.md' book/api.md book/paper-notes.md
	$(PYTEST) -n 2 -m "not (slow or sweep or install)" tests

test: quick
	$(PYTEST) -n 2 --dist loadgroup -m "(slow or sweep) and not install" tests
	$(PYTEST) -n 2 --dist loadfile --nbval --nbval-current-env notebooks/*.ipynb notebooks/homework/*.ipynb

# river is here only for its data files, and its own requirements would raise NumPy.
.venv-lowest/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv --clear .venv-lowest
	$(LOWEST) tests/lowest.py > .venv-lowest/pins.txt
	$(LOWEST) -m pip install --quiet -c .venv-lowest/pins.txt -e . $(LOWEST_EXTRAS)
	$(LOWEST) -m pip install --quiet --no-deps -c constraints.txt river
	touch $@

test-lowest: PYTEST = OPENBLAS_NUM_THREADS=1 $(LOWEST) -m pytest -q --disable-warnings
test-lowest: .venv-lowest/installed
	$(PYTEST) -n 2 -m "not slow and not install" tests $(NOT_LOWEST:%=--ignore tests/%)
	$(PYTEST) -n 2 --dist loadfile --nbval --nbval-current-env notebooks/*.ipynb

test-install: setup
	$(PYTEST) -m install tests/test_install.py

lab: setup
	$(BIN)/budgetlib lab

edit: setup
	$(BIN)/python -m jupyterlab --ServerApp.root_dir=. --FileContentsManager.preferred_dir=notebooks

refresh: .venv/installed-book
	$(BIN)/python -m budgetlib.course $(CHAPTERS)
	$(BIN)/python book/front_figure.py

bench: setup
	$(BIN)/python -m tests.benchmarks $(if $(PMED),--pmed "$(PMED)")
