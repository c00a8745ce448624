PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := $(CURDIR)/.venv/bin
# Notebooks ask for the kernel "python3", which has to be this environment's.
export PATH := $(BIN):$(PATH)

.PHONY: book test lab handouts lint benchmarks clean

book: .venv/installed
	"$(BIN)/jupyter-book" build . -W -n --all --keep-going

test: .venv/installed-dev
	"$(BIN)/python" -m pytest

lab: .venv/installed
	"$(BIN)/jupyter" lab book/01-discrete-recursion.ipynb

handouts: book .venv/installed-dev
	"$(BIN)/python" -m handouts

lint: .venv/installed-dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"

benchmarks: .venv/installed-dev
	"$(BIN)/python" -m benchmarks

clean:
	rm -rf _build

.venv/installed: requirements.txt pyproject.toml
	test -x "$(BIN)/python" || "$(PYTHON)" -m venv .venv
	"$(BIN)/python" -m pip install --quiet -r requirements.txt
	touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	"$(BIN)/python" -m pip install --quiet -r requirements-dev.txt
	touch $@
