#!/usr/bin/env bash
# A SUNDIALS that cannot work is refused at configure time, with the reason.
# shellcheck source=test/package/common.sh
source "$(dirname "$0")/common.sh"

# mock_sundials VERSION PRECISION INDEX_BITS: a package that can be found, though not linked.
mock_sundials() {
  rm -rf mock
  cp -R "$here/mock" mock
  mkdir -p mock/include/sundials
  printf '#define SUNDIALS_%s 1\n' "$2_PRECISION" "INT$3_T" \
    > mock/include/sundials/sundials_config.h
  printf 'set(PACKAGE_VERSION %s)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n' "$1" \
    > mock/SUNDIALSConfigVersion.cmake
}

configure_hbvm() {
  "$cmake" -S "$source_dir" -B library -DSUNDIALS_DIR="$work/mock" -DBUILD_TESTING=OFF \
    -DHBVM_ENABLE_{OPENMP,MPI}=OFF "$@"
}

# refused REASON COMMAND...
refused() {
  if "${@:2}" > log 2>&1; then fail "accepted, though it should say: $1"; fi
  tr -s ' \n' ' ' < log > message
  expect "$1" message
}

unsupported_version() {
  local release
  for release in 5.8.0 6.3.0 8.0.0; do
    mock_sundials $release DOUBLE 64
    refused "needs SUNDIALS 6.4 to 7.x, but .* holds version $release" configure_hbvm
  done
  for release in 6.4.0 7.99.0; do
    mock_sundials $release DOUBLE 64
    configure_hbvm
  done
}

unsupported_precision() {
  mock_sundials 7.1.1 SINGLE 32
  refused "needs double precision, but .* single precision" configure_hbvm
  mock_sundials 6.4.1 EXTENDED 64
  refused "needs double precision, but .* extended precision" configure_hbvm
}

missing_arkode() {
  mock_sundials 7.1.1 DOUBLE 32
  refused "needs ARKODE" configure_hbvm -DMOCK_WITHOUT=arkode
  refused "SUNDIALS was not found" configure_hbvm -DCMAKE_DISABLE_FIND_PACKAGE_SUNDIALS=ON
}

# The installed library fits only the version and the index size that it was built for.
other_sundials() {
  install_package
  local consumer=("$cmake" -S "$here/consumer" -B app -DLANGUAGE=C
    -DCMAKE_PREFIX_PATH="$prefix" -DSUNDIALS_DIR="$work/mock")
  local bits=32 other_bits=64
  if grep -q "64-bit indices" "$prefix/$libdir/cmake/HBVM/HBVMConfig.cmake"; then
    bits=64 other_bits=32
  fi
  mock_sundials 7.99.0 DOUBLE $bits
  refused "was built for .* holds SUNDIALS 7.99" "${consumer[@]}"
  mock_sundials "$sundials_version" DOUBLE $other_bits
  refused "was built for .* $bits-bit indices, but .* $other_bits-bit" "${consumer[@]}"
  mock_sundials "$sundials_version" DOUBLE $bits
  "${consumer[@]}"
}

"$1"
