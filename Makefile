PYTHON ?= python3
BIN := .venv/bin
# pip would compile on one core, and the libraries' own tests too. Where PYTHONDONTWRITEBYTECODE is set, nothing else does.
INSTALL := $(BIN)/pip install --quiet --no-compile --editable
COMPILE := $(BIN)/python -m compileall -qq -j 0 -x '/tests?/' .venv/lib checker reports rules

.PHONY: demo test lint serve benchmark docs tutorial pdfa

.venv/product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	-$(COMPILE)
	touch $@

.venv/dev: .venv/product
	$(INSTALL) '.[dev]'
	-$(COMPILE)
	touch $@

demo: .venv/product
	scripts/system-packages demo
	mkdir -p demo
	$(BIN)/reliefcheck --home demo/home check fixtures/plant.yaml --pdf demo/report.pdf
	$(BIN)/reliefcheck --home demo/home verify demo/report.pdf
	@echo "The signed report is demo/report.pdf"

serve: .venv/product
	scripts/system-packages demo
	$(BIN)/reliefcheck --home demo/service check fixtures/plant.yaml
	$(BIN)/reliefcheck --home demo/service serve

test: .venv/dev
	scripts/system-packages test
	$(BIN)/pytest -q -n 2 --dist loadfile

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/dev
	$(BIN)/reliefcheck rules --markdown > docs/rules.md
	$(BIN)/python -m scripts.reference_tables
	$(BIN)/python -m validation
	$(BIN)/python -m scripts.interface

tutorial: .venv/dev
	scripts/system-packages test
	$(BIN)/python -m scripts.tutorial
	$(BIN)/python -m scripts.tutorial_pictures

pdfa: .venv/product
	scripts/system-packages demo
	$(BIN)/python -m scripts.archive_check

benchmark: .venv/dev
	$(INSTALL) '.[benchmark]'
	-$(COMPILE)
	$(BIN)/python -m benchmarks
