# shellcheck shell=bash
# Sourced by each test script: enters a temporary directory that is removed at exit.
set -euo pipefail
export LC_ALL=C
# shellcheck source=test/package/settings.sh.in
source "$HBVM_TEST_SETTINGS"

here=$source_dir/test/package
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
prefix=$work/prefix

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect PATTERN FILE: a line of the file matches.
expect() { grep -Eq -e "$1" "$2" || fail "no '$1' in:" $'\n'"$(cat "$2")"; }

# expect_no PATTERN FILE: no line of the file matches.
expect_no() { if grep -E -e "$1" "$2"; then fail "'$1' is in $2"; fi; }

# install_package [BUILD DIRECTORY]: installs elsewhere, then moves the result to $prefix.
# Naming the component spares the manifest of a real installation.
install_package() {
  DESTDIR='' "$cmake" --install "${1:-$binary_dir}" --prefix "$work/first" \
    --component Unspecified > /dev/null || return
  mv "$work/first" "$prefix"
}

# pkg-config for $prefix.
flags() { PKG_CONFIG_PATH=$prefix/$libdir/pkgconfig pkg-config "$@" hbvm; }
