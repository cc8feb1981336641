PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint serve benchmark docs tutorial pdfa

.venv/product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/dev: .venv/product
	$(BIN)/pip install --quiet --editable '.[dev]'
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
	$(BIN)/pip install --quiet --editable '.[benchmark]'
	$(BIN)/python -m benchmarks
