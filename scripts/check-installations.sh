#!/usr/bin/env bash
# Installs the last commit in four ways, and runs the example with each, outside the checkout.
# Name some of git, crates, wheel and pip to check only those.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
"$root/scripts/system-packages.sh" build python
# One target folder for all four, because HiGHS is built anew for each. It is not the checkout's
# own, where cargo would take the clone's builds for those of files that are not yet committed.
target=${CARGO_TARGET_DIR:-$root/target}/installations
mkdir -p "$target"
CARGO_TARGET_DIR=$(cd "$target" && pwd)
export CARGO_TARGET_DIR
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet "$root" "$work/clone"
cd "$work"

by_git() {
  cargo install --locked --git "file://$root" heatplan --root git
}

by_crates() {
  (cd clone && cargo package --locked --no-verify --workspace --exclude heatplan-python \
    --target-dir "$work/packaged")
  mkdir unpacked
  local patches=() crate name
  for crate in packaged/package/*.crate; do tar -xzf "$crate" -C unpacked; done
  # The unpacked crates stand in for the registry's.
  for crate in "$work"/unpacked/heatplan-[a-z]*; do
    name=$(basename "${crate%-*}")
    patches+=(--config "patch.crates-io.$name.path='$crate'")
  done
  cargo install --path unpacked/heatplan-[0-9]* --root crates "${patches[@]}"
}

by_wheel() {
  python3 -m venv builder
  builder/bin/pip install --quiet maturin
  (cd clone && "$work/builder/bin/maturin" build --release --out "$work/wheels")
  python3 -m venv wheel
  # With no other program on the path, there is no compiler to call.
  PATH="$work/wheel/bin" pip install --quiet --only-binary :all: wheels/*.whl
}

by_pip() {
  python3 -m venv pip
  pip/bin/pip install --quiet "git+file://$root"
}

run_example() (
  PATH="$work/$1/bin"
  heatplan init "$1/town"
  cd "$1/town"
  heatplan plan plant.toml --history history.csv --day 2026-01-15 --scenarios 10 --out plan
  heatplan verify plan
  if [ -x ../bin/python ]; then
    python -c 'import heatplan
plan = heatplan.plan("plant.toml", history="history.csv", day="2026-01-15", scenarios=10)
assert plan.summary == heatplan.report("plan").summary'
  fi
)

ways=("$@")
[ $# -gt 0 ] || ways=(git crates wheel pip)
for way in "${ways[@]}"; do
  case "$way" in
    git | crates | wheel | pip) "by_$way" ;;
    *) echo "unknown way: $way" >&2; exit 2 ;;
  esac
  run_example "$way" >/dev/null
  echo "ok: $way"
done
