# Writes the functions that stand in for a SUNDIALS package, from its table and its headers.

include(${CMAKE_CURRENT_LIST_DIR}/SwapTable.cmake)

# Sets `result` to the prototypes in the headers that follow, which lie under `include`.
# Their own #include lines are dropped, so that no other directory is needed.
function(hbvm_swap_prototypes result include scratch)
  set(text "")
  foreach(header IN LISTS ARGN)
    file(READ ${include}/${header} part)
    string(APPEND text "${part}\n")
  endforeach()
  string(REGEX REPLACE "# *include[^\n]*" "" text "${text}")
  file(WRITE ${scratch} "#include <sundials/sundials_config.h>\n${text}")
  execute_process(COMMAND ${CMAKE_C_COMPILER} -E -P -I${include} ${scratch}
    OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE "\"[^\"\n]*\"" "" text "${text}")
  string(REGEX REPLACE "[ \t\n]+" " " text "${text}")
  string(REPLACE ";" "@" text "${text}")
  string(REGEX MATCHALL "(const |long |unsigned )*[A-Za-z_]+[ *]+[A-Z][A-Za-z0-9_]+ ?\\([^()@]*\\) ?@" found "${text}")
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Sets `type`, `name`, `parameters`, the list `arguments`, and `memory`: the expression for
# the integrator's memory, or "" if the function takes none.
macro(hbvm_swap_split_prototype)
  string(REGEX MATCH "^([A-Za-z_ ]+[ *]+)([A-Za-z0-9_]+) ?\\((.*)\\)" unused "${prototype}")
  string(STRIP "${CMAKE_MATCH_1}" type)
  set(name ${CMAKE_MATCH_2})
  set(parameters "${CMAKE_MATCH_3}")
  string(REPLACE " *" "*" type "${type}")
  string(REGEX REPLACE "\\[[^]]*\\]" "" arguments "${parameters},")
  string(REGEX MATCHALL "[A-Za-z0-9_]+ ?," arguments "${arguments}")
  list(TRANSFORM arguments REPLACE " ?," "")
  list(REMOVE_ITEM arguments void)
  set(memory "")
  if(parameters MATCHES "^ ?void ?\\* ?(\\*?) ?([a-z_]*mem)( ?,|$)")
    set(memory ${CMAKE_MATCH_1}${CMAKE_MATCH_2})
  endif()
endmacro()

# Sets `status`, `target` and `reason` for the function `name`.
macro(hbvm_swap_look_up)
  set(row "${row_of_${name}}")
  if(row STREQUAL "")
    set(status refused)
    set(reason "HBVMStep ${PROJECT_VERSION} does not know this function, so it cannot serve it.")
  else()
    set(status "${row_${row}_status}")
    set(target "${row_${row}_target}")
    if(target STREQUAL "")
      set(target ${arg_SAME}${row_${row}_name})
    endif()
    if(status STREQUAL "refused")
      hbvm_swap_reason(reason ${row})
    endif()
  endif()
endmacro()

# Sets `result` to the body of the function that was split and looked up last.
function(hbvm_swap_body result)
  list(JOIN arguments ", " list)
  set(ours "${target}(${list})")
  set(theirs "HBVM_SWAP_THEIRS(${name})(${list})")
  set(mem "${memory}")
  if(memory STREQUAL "")
    set(mem NULL)
  elseif(memory MATCHES "^\\*(.*)")
    set(mem "(${CMAKE_MATCH_1} ? ${memory} : NULL)")
  endif()
  if(status STREQUAL "no effect")
    set(ours "hbvm_swap_${family}_accept(${mem}, \"${name}\")")
  elseif(status STREQUAL "refused")
    set(ours "hbvm_swap_${family}_refuse(${mem}, \"${name}\", \"${reason}\")")
  endif()
  if(status MATCHES "no effect|refused" AND type STREQUAL "void")
    set(ours "(void)${ours}")
  elseif(status MATCHES "no effect|refused" AND NOT type STREQUAL "int")
    set(ours "((void)${ours}, (${type})0)")
  endif()

  if(NOT memory STREQUAL "")
    set(ours "${mem} && !hbvm_swap_${family}_owns(${mem})\n    ? ${theirs}\n    : ${ours}")
  elseif(type STREQUAL "void*")
    set(ours "HBVM_SWAP_CREATE(${name}, ${ours})")
  endif()
  if(NOT type STREQUAL "void")
    set(ours "return ${ours}")
  endif()
  set(${result} "{\n  ${ours};\n}\n" PARENT_SCOPE)
endfunction()

# hbvm_write_swap_functions(FAMILY OUTPUT
#   TABLE file
#   INCLUDE directory   where SUNDIALS' headers are
#   HEADERS header...   those to read, relative to it
#   ALSO prototype...   of functions whose header cannot be read
#   SAME prefix         of the functions that a row with no target calls
#   LEAVE regex)        functions that belong to other integrators
function(hbvm_write_swap_functions family output)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "TABLE;INCLUDE;SAME;LEAVE" "HEADERS;ALSO")
  hbvm_read_swap_table(${arg_TABLE})
  hbvm_swap_prototypes(prototypes ${arg_INCLUDE}
    ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/swap_${family}.c ${arg_HEADERS})

  list(APPEND prototypes ${arg_ALSO})

  set(definitions "")
  foreach(prototype IN LISTS arg_ALSO)
    string(APPEND definitions "${prototype};\n")
  endforeach()
  set(renames "")
  foreach(prototype IN LISTS prototypes)
    hbvm_swap_split_prototype()
    hbvm_swap_look_up()
    if(declared_${name} OR status STREQUAL "unchanged" OR (row STREQUAL "" AND
       (memory STREQUAL "" OR (arg_LEAVE AND name MATCHES "${arg_LEAVE}"))))
      continue()
    endif()
    set(declared_${name} TRUE)
    hbvm_swap_body(body)
    string(APPEND definitions "HBVM_SWAP_DEFINE(${type}, ${name})(${parameters})\n${body}")
    set(warning "")
    if(status STREQUAL "refused")
      set(warning "HBVM_SWAP_WARN(\"${name} fails on HBVM's memory. ${reason}\") ")
    endif()
    string(APPEND renames "#define ${name} ${warning}hbvm_swap_${name}\n")
  endforeach()

  # Under the header a program may also use a name that this version of SUNDIALS lacks.
  # Not a unified one, though: only SUNDIALS could serve the other steppers under it.
  list(FILTER tabled EXCLUDE REGEX "^ARKode")
  foreach(name IN LISTS tabled)
    hbvm_swap_look_up()
    if(declared_${name} OR status MATCHES "unchanged|refused")
      continue()
    elseif(status STREQUAL "no effect")
      string(APPEND renames "#define ${name}(...) "
        "hbvm_swap_${family}_accept(HBVM_SWAP_FIRST(__VA_ARGS__, 0), \"${name}\")\n")
    else()
      string(APPEND renames "#define ${name} ${target}\n")
    endif()
  endforeach()

  list(TRANSFORM arg_HEADERS REPLACE ".+" "#include <\\0>\n" OUTPUT_VARIABLE includes)
  list(JOIN includes "" includes)
  string(TOUPPER ${family} FAMILY)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/swap_functions.h.in ${output} @ONLY)
endfunction()
