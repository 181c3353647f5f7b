#!/usr/bin/env bash
# Follows the README as a new user does, in a copy of the tree that has never been built.
# shellcheck source=test/package/common.sh
source "$(dirname "$0")/common.sh"

readme_commands() {
  mkdir checkout
  cp -R "$source_dir"/{CMakeLists.txt,README.md,cmake,examples,include,src,test} checkout
  cd checkout
  awk -f "$here/readme.awk" README.md > ../commands.sh

  # The real test/run would start this test again. It would also build everything, and so
  # hide what a user meets who leaves it out.
  [[ -x test/run ]] || fail "test/run cannot be run"
  echo '#!/bin/sh' > test/run

  # The default prefix, /usr/local, is staged under DESTDIR. Like the real one after an
  # installation, it is known to pkg-config and not to the loader.
  local stage=$work/stage
  env -u CMAKE_INSTALL_PREFIX HBVM_NO_APT=1 SUNDIALS_DIR="$sundials_dir" DESTDIR="$stage" \
    PKG_CONFIG_PATH="$stage/usr/local/lib/pkgconfig:$stage/usr/local/lib64/pkgconfig" \
    bash -eux -o pipefail ../commands.sh | tee ../output

  expect "^SUNDIALS_DIR:PATH=$sundials_dir$" build/CMakeCache.txt
  ldd pendulum > ../loaded.txt
  expect "libhbvm\.so.* => $stage/usr/local/" ../loaded.txt
  tail -n 1 ../output > ../last
  expect '^H - H0 = -?(0\.0e\+00|[0-9.]+e-1[4-9])$' ../last
}

"$1"
