#!/usr/bin/env bash
# run.sh TEST: calls the function of that name. CMakeLists.txt sets the variables.
set -euo pipefail
export LC_ALL=C
unset HBVM_OPTIONS
here=$(cd "$(dirname "$0")" && pwd)
program=$PROGRAMS/swap_program
line='^hbvm: HBVMStep [0-9.]+ runs in place of (ERK|ARK)Step \(SUNDIALS [0-9.]+\)\.$'
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  printf 'FAILED: %s\n' "$*" >&2
  tail -n 40 out err >&2
  exit 1
}

# ends STATUS COMMAND...: runs it, with its output in the files out and err.
ends() {
  local status=0
  "${@:2}" > out 2> err || status=$?
  ((status == $1)) || fail "the status of '${*:2}' is $status, not $1"
}

# lines COUNT PATTERN FILE: so many lines match.
lines() { [[ $(grep -Ec -e "$2" "$3") == "$1" ]] || fail "$3 has not $1 lines with '$2'"; }

swaps() {
  ends 0 "$program" plain
  lines 1 '^lost$' out
  ends 0 "$RUN" "$program" plain plain
  lines 2 '^kept$' out
  lines 1 "$line" err
  lines 1 '' err
}

quiet() {
  ends 0 "$RUN" --quiet "$program" plain
  lines 1 '^kept$' out
  lines 0 '' err
  HBVM_OPTIONS=quiet ends 0 "$RUN" "$program" plain
  lines 0 '' err
}

stats() {
  ends 0 "$RUN" --stats "$program" plain unfreed newton
  lines 3 '^Steps +=' err
  lines 1 '^Steps += 256$' err
  lines 0 'Steps' out
}

options() {
  ends 0 "$RUN" --stats --method 3,3 "$program" plain
  lines 1 '^lost$' out
  HBVM_OPTIONS="stats method=3,3" ends 0 "$RUN" --method=12,3 --fixed-step 0.25 \
    --iteration=fixed_point --threads 2 "$program" plain
  lines 1 '^kept$' out
  lines 1 '^Steps += 64$' err
  ends 0 "$RUN" --order 6 --output-mode interpolate "$program" plain
  lines 1 '^lost$' out
}

bad_options() {
  ends 125 "$RUN" --oder 4 "$program" plain
  grep -q 'oder.*iteration' err || fail "the right keys are not listed"
  ends 125 "$RUN" --iteration=secant "$program" plain
  grep -q 'blended' err || fail "the right values are not listed"
  HBVM_OPTIONS=order=x ends 125 "$RUN" "$program" plain
  ends 125 "$RUN" --order "$program" plain
  lines 0 '' out
  ends 125 "$RUN" --order
  ends 125 "$RUN" -x "$program"
  lines 1 'no option -x' err
  ends 125 "$RUN" --quiet
  lines 1 'name the program' err
  HBVM_OPTIONS=oder=4 ends 1 "$PROGRAMS/swap_linked" plain
  grep -q 'oder' err || fail "the key is not named"
}

help() {
  ends 0 "$RUN" --help
  lines 1 '^Usage: hbvm-run' out
  lines 0 '' err
  ends 0 "$RUN" --version
  lines 1 '^hbvm-run [0-9.]+, for SUNDIALS [0-9.]+$' out
}

arguments() {
  echo input | ends 0 "$RUN" --quiet -- sh -c 'cat; printf "<%s>" "$@"' sh --help 'a b' ''
  [[ $(cat out) == $'input\n<--help><a b><>' ]] || fail "the arguments or the input changed"
  LD_PRELOAD=libm.so.6 ends 0 "$RUN" printenv LD_PRELOAD
  lines 1 'libhbvm_swap.*:libm\.so\.6$' out
}

exit_status() { ends 7 "$RUN" sh -c 'exit 7'; }

# The program has the launcher's process, so it gets the signals sent to that.
signals() {
  ends $((128 + 15)) "$RUN" sh -c 'kill -TERM $$'
  mkfifo ready never
  "$RUN" sh -c 'trap "exit 9" USR1; echo > ready; read -r line < never' 2> /dev/null &
  read -r < ready
  kill -USR1 $!
  ends 9 wait $!
}

missing_program() {
  ends 127 "$RUN" no-such-program
  lines 1 'cannot run no-such-program: No such file' err
  touch data
  ends 126 "$RUN" ./data
  ends 126 "$RUN" "$work"
}

# A script is warned of, and what it starts is swapped.
no_sundials() {
  printf '#!/bin/sh\n"%s" plain\n' "$program" > script
  chmod +x script
  ends 0 "$RUN" ./script
  lines 1 'script does not link .* dynamically' err
  lines 1 '^kept$' out
  echo 'int main(void) { return 3; }' | "$CC" -x c -static -o static -
  ends 3 "$RUN" ./static
  lines 1 'static does not link .* dynamically' err
}

# Both the launcher and, where it cannot look, the library refuse.
other_version() {
  echo 'void* ERKStepCreate(void) { return (void*)1; }' |
    "$CC" -x c -shared -fPIC -Wl,-soname,libsundials_arkode.so.4 -o libsundials_arkode.so.4.8.0 -
  ln -s libsundials_arkode.so.4.8.0 libsundials_arkode.so.4
  echo 'void* ERKStepCreate(void); int main(void) { return ERKStepCreate() ? 0 : 4; }' > old.c
  "$CC" old.c -o old ./libsundials_arkode.so.4 -Wl,-rpath,"$work"
  ends 0 ./old
  ends 125 "$RUN" ./old
  lines 1 '^hbvm-run: the program uses SUNDIALS 5\.8 .* built for [0-9]' err
  ends 4 "$RUN" sh -c ./old
  lines 1 '^ERKStepCreate: the program uses SUNDIALS 5\.8 ' err
}

other_static_version() {
  echo 'int SUNDIALSGetVersionNumber(int* x, int* y) { *x = 5, *y = 8; return 0; }' |
    "$CC" -x c -shared -fPIC -o old.so -
  LD_PRELOAD=$work/old.so ends 1 "$RUN" "$program" plain
  lines 1 '^ERKStepCreate: the program uses SUNDIALS 5\.8 \(linked statically' err
}

# This stands for a SUNDIALS whose indices have 16 bits, and so fit no real build.
other_indices() {
  printf '%s\n' 'void SUNDlsMat_DestroyMat(void* A) {}' \
    'void* SUNDlsMat_NewDenseMat(void) { static short A[64] = {1, 0, 2, 3}; return A; }' |
    "$CC" -x c -shared -fPIC -o narrow.so -
  LD_PRELOAD=$work/narrow.so ends 1 "$RUN" "$program" plain
  lines 1 'built for a SUNDIALS with (32|64)-bit indices' err
}

newton_limits() {
  ends 0 "$program" newton
  lines 1 '^lost$' out
  ends 0 "$RUN" "$program" newton
  lines 1 '^kept$' out
}

refused() {
  ends 0 "$RUN" "$program" refused
  lines 1 '^flag -22$' out
  lines 1 'ARKBandPrecInit.*band solver' err
  lines 1 '^kept$' out
}

multirate() {
  ends 0 "$RUN" "$program" multirate
  lines 1 '^32 slow steps$' out
  lines 1 '^kept$' out
}

linked() {
  ends 0 "$PROGRAMS/swap_linked" plain multirate
  lines 2 '^kept$' out
  lines 1 "$line" err
  ends 0 "$RUN" --stats "$PROGRAMS/swap_linked" unfreed
  lines 1 "$line" err
  lines 1 '^Steps +=' err
}

preloaded() {
  LD_PRELOAD=$SWAP ends 0 "$program" plain
  lines 1 '^kept$' out
  lines 1 "$line" err
}

plug_in() {
  ends 0 "$RUN" "$PROGRAMS/swap_host" "$PROGRAMS/libswap_framework.so" multirate
  lines 1 '^kept$' out
}

# Whatever ARKODE exports for these steppers, the library does, and little else.
# ARKUserControl is internal: no installed header declares it.
exports() {
  nm -D --defined-only "$ARKODE" | awk '{ print $3 }' |
    grep -E '^(ARK|ERK|SPRK)' | grep -Ev 'Table_|^ARKodeGet(Lin)?ReturnFlagName' |
    grep -vx ARKUserControl > theirs
  printf '%s\n' ARKBraid_Create HBVMStepFree HBVMStepSetSwapped >> theirs
  nm -D --defined-only "$SWAP" | awk '$3 ~ /^[A-Z]|^hbvm/ { print $3 }' | sort > ours
  sort -u theirs | ends 0 diff - ours
}

mpi() {
  local launch=("$here/../../mpi/on-this-machine" "$MPIEXEC" -n 2)
  "${launch[@]}" "$PROGRAMS/swap_ranks" > out || exit
  lines 2 '^lost$' out
  ends 0 "${launch[@]}" "$RUN" --stats "$PROGRAMS/swap_ranks"
  lines 2 '^kept$' out
  lines 1 "$line" err
  lines 1 '^Steps +=' err
}

"$1"
