# hbvm_add_mpi_test(name target [arguments...]) runs the target on two ranks. A deadlock
# ends in the timeout.
function(hbvm_add_mpi_test name target)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/on-this-machine
    ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 ${MPIEXEC_PREFLAGS}
    $<TARGET_FILE:${target}> ${MPIEXEC_POSTFLAGS} ${ARGN})
  # Open MPI leaks from modules that it has unloaded, which no suppression can name.
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT_MODIFICATION "ASAN_OPTIONS=string_append::detect_leaks=0"
    LABELS mpi PROCESSORS 2 TIMEOUT 300 SKIP_RETURN_CODE 77)
endfunction()
