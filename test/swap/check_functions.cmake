# Holds the swap header and the table in the docs to the installed ARKODE headers. Every
# function that they declare for ARKStep, ERKStep or SPRKStep memory must
#   - have the status that the table gives it,
#   - keep its type, and raise no warning, unless it is refused,
#   - stop the build with its name if it is refused.
# Takes COMPILE (a command, as a list), ARKODE (its header directory), SOURCE and WORK.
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

file(GLOB parts ${SOURCE}/include/hbvm/swap/*.h)
execute_process(COMMAND ${CMAKE_COMMAND} -E cat ${parts} OUTPUT_VARIABLE macros)
file(READ ${SOURCE}/docs/arkode-functions.md table)
string(REGEX MATCHALL "\n\\| `[A-Za-z_]+` \\| [A-Za-z, ]+ \\| [a-z ]+ \\|" rows "${table}")
foreach(row IN LISTS rows)
  string(REGEX MATCH "`(.+)` \\| (.+) \\| (.+) \\|" row "${row}")
  set(name ${CMAKE_MATCH_1})
  set(status ${CMAKE_MATCH_3})
  string(REPLACE ", " ";" prefixes ${CMAKE_MATCH_2})
  foreach(prefix IN LISTS prefixes)
    set(documented_${prefix}${name} ${status})
    if(NOT status STREQUAL "unchanged" AND NOT macros MATCHES "#define ${prefix}${name} ")
      message(SEND_ERROR "${prefix}${name} is in the docs but not in the header.")
    endif()
  endforeach()
endforeach()

# ---- What the header does ----

file(READ ${SOURCE}/include/hbvm/hbvmstep.h inert)
string(FIND "${inert}" "ARKODE options with nothing to change" start)
string(SUBSTRING "${inert}" ${start} -1 inert)

list(TRANSFORM functions REPLACE ".+" "@ \"\\0\" \\0 @\n" OUTPUT_VARIABLE probes)
list(JOIN probes "" probes)
compile("${swap}${probes}" -E -P)
string(REGEX REPLACE "[ \n]+" " " expanded "${output}")

# Sets `status` from the function that `function` ends in when it is given our memory.
function(classify function)
  string(REGEX MATCH "@ \"${function}\"[^@]* ([A-Za-z_]+) @" match "${expanded}")
  set(target "${CMAKE_MATCH_1}")
  if(target STREQUAL "hbvm_swap_${function}")
    set(args "\\([a-z, ]+\\)")
    set(choice "HBVMStepOwnsMemory\\(\\*?mem\\) \\? ([A-Za-z_]+) ?${args} : ${function} ?${args}")
    string(REGEX MATCH "${target} ?\\([^{]+{[^}]*${choice}" match "${expanded}")
    set(target "${CMAKE_MATCH_1}")
  elseif(function MATCHES "^ARKode" AND NOT target MATCHES "^${function}")
    set(target "")
  endif()
  string(REGEX REPLACE "^(ARKode|ARKStep|ERKStep|SPRKStep)" HBVMStep twin ${function})
  if(target STREQUAL "${function}_has_no_HBVM_counterpart")
    set(status "refused" PARENT_SCOPE)
  elseif(target STREQUAL function AND NOT "${function}(" IN_LIST takes_memory)
    set(status "unchanged" PARENT_SCOPE)
  elseif(NOT target MATCHES "^(HBVMStep|hbvm_swap_)")
    set(status "not swapped" PARENT_SCOPE)
  elseif(target MATCHES "^hbvm_swap_ignore" OR inert MATCHES " ${target}\\(")
    set(status "no effect" PARENT_SCOPE)
  elseif(target STREQUAL twin OR target STREQUAL "hbvm_swap_root_direction")
    set(status "same" PARENT_SCOPE)
  else()
    set(status "adapted" PARENT_SCOPE)
  endif()
endfunction()

list(TRANSFORM by_memory REPLACE "\\(.*" "(" OUTPUT_VARIABLE takes_memory)
foreach(function IN LISTS functions)
  classify(${function})
  if(NOT status STREQUAL "${documented_${function}}")
    message(SEND_ERROR
      "${function} is '${status}' in the header, '${documented_${function}}' in the docs.")
  endif()
  if(status STREQUAL "refused")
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

take_addresses(refused -w)
foreach(function IN LISTS refused)
  if(NOT failed OR NOT errors MATCHES "error: ${function}\n")
    message(SEND_ERROR "The address of ${function} does not stop the build with its name.")
  endif()
endforeach()

list(FILTER refused EXCLUDE REGEX "^(ARK|ERK|SPRK)Step")
take_addresses(refused -DHBVM_SWAP_REFUSE_AT_RUN_TIME)
if(failed)
  message(SEND_ERROR "A function refused at run time does not compile:\n${errors}")
endif()
message(STATUS "Checked ${count} functions.")
