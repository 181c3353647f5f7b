# Runs the swapped program in COMMAND, with and without `quiet`. It must pass its own checks,
# and be warned of stiff modes once, or not at all.
cmake_minimum_required(VERSION 3.22)

foreach(options "" quiet)
  set(ENV{HBVM_OPTIONS} "${options}")
  execute_process(COMMAND ${COMMAND}
    OUTPUT_VARIABLE output ERROR_VARIABLE errors RESULT_VARIABLE failed)
  string(REGEX MATCHALL "does not damp stiff modes" notes "${errors}")
  list(LENGTH notes count)
  string(COMPARE EQUAL "${options}" "" expected)
  if(failed OR NOT count EQUAL expected)
    message(FATAL_ERROR "With '${options}': status ${failed}, ${count} notes.\n${output}${errors}")
  endif()
  # The program prints the name of each call that it expects to be refused.
  string(REGEX MATCHALL "refused: [A-Za-z]+" refusals "${output}")
  foreach(name IN LISTS refusals)
    string(REPLACE "refused: " "" name ${name})
    if(NOT errors MATCHES "${name}[]:]")
      message(SEND_ERROR "No message bears the name ${name}:\n${errors}")
    endif()
  endforeach()
endforeach()
