#!/usr/bin/env bash
# Holds the libraries, the headers, the reference and the tests to symbols.txt.
# shellcheck source=test/package/common.sh
source "$(dirname "$0")/common.sh"

# listed_for VERSION: the symbols of a build on that SUNDIALS.
listed_for() {
  awk -v have="$1" '
    function number(release, part) { split(release, part, "."); return 100 * part[1] + part[2] }
    !/^#/ && NF && number($2) <= number(have) { print $1 }' "$here/symbols.txt" | sort
}
listed_for 99.0 > listed

# all_listed_in FILE COMPLAINT: each listed symbol is a word of the file.
all_listed_in() {
  tr -cs 'A-Za-z0-9_' '\n' < "$1" | sort -u | comm -23 listed - > absent
  [[ ! -s absent ]] || fail "$2:" $'\n'"$(cat absent)"
}

exported_symbols() {
  install_package
  expect '^HBVMStepEvolve$' listed
  if grep -v '^HBVM' listed; then fail "these names do not start with HBVM"; fi
  listed_for "$sundials_version" > expected
  nm -D --defined-only "$prefix/$libdir/libhbvm.so" > shared
  nm -g --defined-only "$prefix/$libdir/libhbvm.a" > static
  local library
  for library in shared static; do
    awk 'NF == 3 { print $3 }' $library | sort | diff expected - ||
      fail "symbols.txt (<) and the $library library (>) differ"
  done
}

# Each declaration is listed, and has its own comment on the line above it.
api_contracts() {
  find "$source_dir/include/hbvm" -name '*.h' -exec cat {} + | awk '
    /^HBVM_EXPORT / { open = 1; commented = previous ~ /\*\/$/ }
    open && match($0, /[A-Za-z0-9_]+\(/) {
      name = substr($0, RSTART, RLENGTH - 1)
      print name > "declared"
      if (commented) print name
      open = 0
    }
    { previous = $0 }' > commented
  sort declared | diff listed - || fail "symbols.txt (<) and the headers (>) differ"
  all_listed_in commented "no contract in the header"
}

api_reference() { all_listed_in "$source_dir/docs/api.md" "not in docs/api.md"; }

# A name in a comment or a string does not count.
api_tested() {
  find "$source_dir/test" \( -name '*.[ch]' -o -name '*.cpp' \) -exec perl -0777 -pe \
    's{/\*.*?\*/|//[^\n]*|(["\x27])(?:\\.|(?!\1).)*\1}{ }gs' {} + > code
  all_listed_in code "called by no test"
}

# Every header is installed, and those at the top compile alone as strict C and C++.
headers() {
  install_package
  cp -R "$source_dir/include/hbvm" .
  cp -R "$binary_dir/include/hbvm" .
  diff -r hbvm "$prefix/$includedir/hbvm"
  local options header
  read -ra options <<< "$(flags --cflags) -fsyntax-only -Wall -Wextra -Wpedantic -Werror"
  for header in "$prefix/$includedir"/hbvm/*.h; do
    echo "#include <hbvm/${header##*/}>" > one.txt
    "$CC" -x c -std=c11 "${options[@]}" one.txt
    "${CXX:-c++}" -x c++ -std=c++14 "${options[@]}" one.txt
  done
}

"$1"
