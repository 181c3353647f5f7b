# Holds the swap header to the manual and to the installed ARKODE headers. Every function
# that they declare for ARKStep, ERKStep or SPRKStep memory must
#   - be swapped, unless the manual says that it is unchanged,
#   - keep its type, and raise no warning unless it is refused,
#   - raise a warning with its name if it is refused, or unknown to the manual.
# Takes COMPILE (a command, as a list), ARKODE (its header directory), VERSION (that of
# SUNDIALS), SOURCE and WORK.
cmake_minimum_required(VERSION 3.22)

# Runs the compiler on `text`. Sets `output`, `errors` and `failed`.
macro(compile text)
  file(WRITE ${WORK}/probe.c "${text}")
  execute_process(COMMAND ${COMPILE} ${ARGN} ${WORK}/probe.c
    OUTPUT_VARIABLE output ERROR_VARIABLE errors RESULT_VARIABLE failed)
endmacro()

set(ENV{LC_ALL} C)
set(swap "#include <hbvm/swap_arkode.h>\n")

# ---- What ARKODE declares ----

file(GLOB includes RELATIVE ${ARKODE} ${ARKODE}/*.h)
list(REMOVE_ITEM includes arkode_xbraid.h)
list(TRANSFORM includes REPLACE ".+" "#include <arkode/\\0>\n")
list(JOIN includes "" includes)
compile("${includes}" -E -P)
string(REGEX MATCHALL "(ARKode|ARKStep|ERKStep|SPRKStep)[A-Za-z]+\\(" by_prefix "${output}")
string(REGEX MATCHALL "[A-Za-z_]+\\([ \n]*void[ *]+arkode_mem" by_memory "${output}")
set(functions ${by_prefix} ${by_memory})
list(TRANSFORM functions REPLACE "\\(.*" "")
list(FILTER functions EXCLUDE REGEX "^(MRI|LSRK|Splitting|Forcing)Step")
list(REMOVE_DUPLICATES functions)
list(LENGTH functions count)
if(count LESS 229) # as many as SUNDIALS 6.4 has
  message(FATAL_ERROR "Found only ${count} functions in ${ARKODE}.\n${errors}")
endif()

# ---- What the docs say ----

file(READ ${SOURCE}/docs/arkode-functions.md table)
string(REGEX MATCHALL "\n\\| `[A-Za-z_]+` \\| [A-Za-z, ]+ \\| [a-z ]+ \\|" rows "${table}")
foreach(row IN LISTS rows)
  string(REGEX MATCH "`(.+)` \\| (.+) \\| (.+) \\|" row "${row}")
  set(name ${CMAKE_MATCH_1})
  set(status ${CMAKE_MATCH_3})
  string(REPLACE ", " ";" prefixes ${CMAKE_MATCH_2})
  foreach(prefix IN LISTS prefixes)
    set(documented_${prefix}${name} ${status})
  endforeach()
endforeach()

# ---- What the header does ----

list(TRANSFORM functions REPLACE ".+" "@ \"\\0\" \\0 @\n" OUTPUT_VARIABLE probes)
list(JOIN probes "" probes)
compile("${swap}${probes}" -E -P -DHBVM_SWAP_REFUSE_AT_RUN_TIME)
string(REGEX REPLACE "[ \n]+" " " expanded "${output}")

foreach(function IN LISTS functions)
  set(status "${documented_${function}}")
  set(expected hbvm_swap_${function})
  if(status STREQUAL "unchanged")
    set(expected ${function})
  elseif(status STREQUAL "" AND VERSION VERSION_LESS 7.6)
    message(SEND_ERROR "${function} is not in the docs.")
  endif()
  if(NOT expanded MATCHES "@ \"${function}\" ${expected} @")
    message(SEND_ERROR "${function} does not become ${expected}.")
  endif()
  if(status MATCHES "^(refused)?$")
    list(APPEND refused ${function})
  else()
    list(APPEND honoured ${function})
  endif()
endforeach()

# ---- Types and refusals ----

# Takes the address of each of `names` as a pointer to the type that ARKODE gives it.
macro(take_addresses names)
  list(TRANSFORM ${names} REPLACE ".+" "typedef __typeof__(\\0) type_\\0@" OUTPUT_VARIABLE types)
  list(TRANSFORM ${names} REPLACE ".+" "type_\\0* address_\\0 = &\\0@" OUTPUT_VARIABLE uses)
  string(CONCAT text "${includes}" "#pragma GCC diagnostic push\n"
    "#pragma GCC diagnostic ignored \"-Wdeprecated-declarations\"\n" ${types}
    "#pragma GCC diagnostic pop\n" "${swap}" ${uses})
  string(REPLACE "@" ";\n" text "${text}")
  file(WRITE ${WORK}/addresses.c "${text}")
  compile("#include \"addresses.c\"\n" -fsyntax-only -Wall -Wextra -Wpedantic -Werror ${ARGN})
endmacro()

take_addresses(honoured)
if(failed)
  message(SEND_ERROR "A swapped function changed its type or raises a warning:\n${errors}")
endif()

take_addresses(refused -Wno-error)
foreach(function IN LISTS refused)
  if(failed OR NOT errors MATCHES "warning: ${function} fails")
    message(SEND_ERROR "The address of ${function} does not build with a warning of its name.")
  endif()
endforeach()

take_addresses(refused -DHBVM_SWAP_REFUSE_AT_RUN_TIME)
if(failed)
  message(SEND_ERROR "HBVM_SWAP_REFUSE_AT_RUN_TIME leaves a warning:\n${errors}")
endif()
message(STATUS "Checked ${count} functions.")
