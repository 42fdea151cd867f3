# Everything uses the release profile, because HiGHS is built anew for each profile.
CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR
# FEATURES=cbc adds the second solver.
FEATURES ?=
CARGO_FLAGS = --release --locked --features "$(FEATURES)"
HEATPLAN = $(abspath $(CARGO_TARGET_DIR))/release/heatplan
LINTERS = $(CARGO_TARGET_DIR)/linters
PEERS = $(CARGO_TARGET_DIR)/peers

.PHONY: build demo test lint bench

build:
	scripts/system-packages.sh build $(FEATURES)
	cargo build $(CARGO_FLAGS)

demo: build
	"$(HEATPLAN)" init demo
	cd demo && "$(HEATPLAN)" compare plant.toml --history history.csv \
		--period 2026-03-02..2026-03-22 --scenarios 30 --out policies
	@echo "The data are synthetic. The report is demo/policies/report.html"

test:
	scripts/system-packages.sh build browser $(FEATURES)
	cargo test $(CARGO_FLAGS) --workspace --no-fail-fast

lint:
	scripts/system-packages.sh build python $(FEATURES)
	cargo fmt --all --check
	cargo clippy $(CARGO_FLAGS) --workspace --all-targets -- -D warnings
	python3 -m venv "$(LINTERS)"
	"$(LINTERS)/bin/pip" install --quiet ruff==0.17.8 mypy==2.5.0
	"$(LINTERS)/bin/ruff" check .
	"$(LINTERS)/bin/ruff" format --check benches
	"$(LINTERS)/bin/mypy"

# BENCH="cases scaling" runs only those parts.
bench:
	$(MAKE) build FEATURES=cbc
	scripts/system-packages.sh python
	python3 -m venv "$(PEERS)"
	"$(PEERS)/bin/pip" install --quiet 'pypsa==1.4.*' highspy pyscipopt
	"$(PEERS)/bin/python" benches/planning.py "$(HEATPLAN)" $(BENCH)
