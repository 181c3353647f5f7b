# Runs a SUNDIALS example on ARKODE and on HBVM, and compares what the two write.
# Takes the programs ARKODE, HBVM and COMPARE, WORK, and the keywords of swap_example.
cmake_minimum_required(VERSION 3.22)

file(STRINGS ${HBVM} constructor REGEX "^HBVMStepCreate")
if(NOT constructor)
  message(FATAL_ERROR "${HBVM} does not use HBVMStep.")
endif()

# Sets `values` to the numbers that follow "<label> = " in `output`.
macro(find_values label)
  string(REGEX MATCHALL "${label} = +[^ ,\n]+" values "${output}")
  list(TRANSFORM values REPLACE ".* " "")
  if(values STREQUAL "")
    message(FATAL_ERROR "The output has no '${label}':\n${output}")
  endif()
endmacro()

list(APPEND ARKODE ${REFERENCE})
foreach(side ARKODE HBVM)
  file(REMOVE_RECURSE ${WORK}/${side})
  file(MAKE_DIRECTORY ${WORK}/${side})
  execute_process(COMMAND ${${side}} WORKING_DIRECTORY ${WORK}/${side}
    OUTPUT_VARIABLE output ERROR_VARIABLE errors RESULT_VARIABLE failed)
  if(failed OR errors MATCHES "ERROR|[Ff]ailure")
    message(FATAL_ERROR "On ${side} the example ends with '${failed}':\n${output}${errors}")
  endif()
  if(PRINTED)
    find_values(${PRINTED})
    list(JOIN values "\n" values)
    file(WRITE ${WORK}/${side}/printed.txt "${values}\n")
    set(FILES printed.txt)
  endif()
endforeach()

foreach(file IN LISTS FILES)
  execute_process(COMMAND ${COMPARE} ARKODE/${file} HBVM/${file} ${WITHIN}
    WORKING_DIRECTORY ${WORK} RESULT_VARIABLE failed)
  if(failed)
    message(SEND_ERROR "${file} differs between ARKODE and HBVM.")
  endif()
endforeach()

if(BELOW)
  list(POP_FRONT BELOW label bound)
  find_values(${label})
  list(TRANSFORM values REPLACE "^-" "")
  foreach(value IN LISTS values)
    if(NOT value LESS bound)
      message(SEND_ERROR "On HBVM, '${label}' reaches ${value}; the bound is ${bound}.")
    endif()
  endforeach()
endif()
