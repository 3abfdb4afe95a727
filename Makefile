PYTHON ?= python3
BIN := .venv/bin
SOURCES := pyproject.toml Cargo.toml $(shell find rust -type f)
export PYO3_PYTHON := $(abspath $(BIN)/python)
# Bytecode is written for the modules that are used, when they are first used.
PIP := $(BIN)/python -m pip install --quiet --no-compile
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint lint-python lint-rust bench docs snapshots test-install

# Some of the example's members fail on purpose, which is exit status 1.
demo: .venv/built
	$(BIN)/esquadro check examples/building/model.toml --forces examples/building/forces.csv || [ $$? -eq 1 ]

# The whole workspace, so that its crates have the features of the build above and are not compiled again.
test: .venv/built .venv/extra-test
	cargo test --release --workspace
	$(BIN)/python -m pytest -q -n auto

lint: lint-python lint-rust

lint-python: .venv/extra-test .venv/extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=python $(BIN)/lint-imports

lint-rust: | $(BIN)/python
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings

bench: .venv/built .venv/extra-test .venv/extra-bench
	$(BIN)/python -m pytest -q benches --benchmark-quiet

# Rewrites the generated tables of the manual.
docs: .venv/built
	$(BIN)/python scripts/generate_docs.py

# Accepts additions to the public API and the schemas.
snapshots: .venv/built
	$(BIN)/python scripts/snapshots.py

# Compiles the core twice more: from the sdist, and from a git URL.
test-install: .venv/built .venv/extra-test
	$(BIN)/python -m pytest -q -m from_source tests/test_install.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/built: $(SOURCES) .venv/extra-none
	$(PIP) --no-deps --editable .
	touch $@

# Groups that share packages are installed one after the other, also under `make -j`.
.venv/extra-test .venv/extra-bench: | .venv/extra-none
.venv/extra-lint: | .venv/extra-test
.venv/extra-%: pyproject.toml | $(BIN)/python
	$(BIN)/python scripts/extra.py $* > $@.txt
	$(PIP) --requirement $@.txt
	touch $@
