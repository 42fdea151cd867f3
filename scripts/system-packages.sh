#!/usr/bin/env bash
# Installs the system packages that are missing for the given needs: build, browser, cbc, python.
set -euo pipefail

has() { command -v "$1" >/dev/null 2>&1; }
has_libclang() {
  [ -n "${LIBCLANG_PATH:-}" ] || [ "$(uname)" = Darwin ] ||
    compgen -G '/usr/lib/llvm-*/lib/libclang.so' >/dev/null || compgen -G '/usr/lib*/libclang.so*' >/dev/null
}
has_browser() {
  [ -n "${HEATPLAN_CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome
}

apt=() brew=()
lacks() { apt+=("$1"); [ -z "${2:-}" ] || brew+=("$2"); }
for need in "$@"; do
  case "$need" in
    build)
      has cmake || lacks cmake cmake
      has c++ || lacks g++ llvm
      has_libclang || lacks libclang-dev llvm
      ;;
    browser) has_browser || lacks chromium chromium ;;
    cbc)
      has pkg-config || lacks pkg-config pkgconf
      pkg-config --exists cbc 2>/dev/null || lacks coinor-libcbc-dev cbc
      ;;
    python) python3 -c 'import ensurepip' 2>/dev/null || lacks python3-venv python ;;
    *) echo "unknown need: $need" >&2; exit 2 ;;
  esac
done

has cargo || { echo "Rust is missing: install it from https://rustup.rs" >&2; exit 1; }
[ ${#apt[@]} -gt 0 ] || exit 0
if has apt-get && { [ "$(id -u)" = 0 ] || has sudo; }; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${apt[@]}"
elif has brew && [ ${#brew[@]} -gt 0 ]; then
  brew install "${brew[@]}"
else
  echo "Install these packages (by their Debian names) and run this again: ${apt[*]}" >&2
  exit 1
fi
