PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test quick lint wheel-check bench screenshots

run: $(VENV)/.installed
	$(BIN)/metric-repair app

# Extra arguments for pytest go in ARGS, as in: make test ARGS=tests/core
# The kernels are compiled first, or every test process and every server would compile them for itself.
PYTEST = $(BIN)/python -m metric_repair.warmup && $(BIN)/pytest --numprocesses=logical --maxprocesses=4

test: $(VENV)/.installed-dev
	.ci/install-chromium
	$(PYTEST) $(ARGS)

quick: $(VENV)/.installed-dev
	$(PYTEST) --quick $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/oxlint --deny-warnings metric_repair
	$(BIN)/mypy

wheel-check: $(VENV)/.installed-dev
	$(BIN)/python -m tests.wheel_check

bench: $(VENV)/.installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

screenshots: $(VENV)/.installed-dev
	$(BIN)/python -m docs.screenshots

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev,dask]'
	touch $@ $(VENV)/.installed
