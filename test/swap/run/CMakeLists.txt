# hbvm-run and HBVM::swap, on programs that include no header of HBVM.
find_program(BASH_EXECUTABLE bash)
if(NOT BASH_EXECUTABLE)
  return()
endif()
add_compile_options(-Wno-deprecated-declarations)

add_library(swap_framework SHARED framework.c)
target_link_libraries(swap_framework PRIVATE ${HBVM_PUBLIC_LIBRARIES})
add_executable(swap_program program.c)
target_link_libraries(swap_program PRIVATE swap_framework)
# Last in the list, and with no call from the program, it must still take effect.
add_executable(swap_linked program.c)
target_link_libraries(swap_linked PRIVATE swap_framework SUNDIALS::arkode HBVM::swap)
target_link_options(swap_linked PRIVATE LINKER:--as-needed)
add_executable(swap_host host.c)
target_link_libraries(swap_host PRIVATE ${CMAKE_DL_LIBS})

set(environment
  RUN=$<TARGET_FILE:hbvm-run> SWAP=$<TARGET_FILE:hbvm_swap> CC=${CMAKE_C_COMPILER}
  ARKODE=$<TARGET_FILE:SUNDIALS::arkode_shared> PROGRAMS=${CMAKE_CURRENT_BINARY_DIR}
  LSAN_OPTIONS=detect_leaks=0)
set(names swaps quiet stats options bad_options help arguments exit_status signals
  missing_program no_sundials other_version other_static_version other_indices
  newton_limits refused multirate linked preloaded plug_in exports)
if(HBVM_HAVE_MPI AND MPIEXEC_EXECUTABLE)
  add_executable(swap_ranks ranks.c)
  target_link_libraries(swap_ranks PRIVATE
    SUNDIALS::nvecparallel MPI::MPI_C ${HBVM_PUBLIC_LIBRARIES})
  list(APPEND environment MPIEXEC=${MPIEXEC_EXECUTABLE})
  list(APPEND names mpi)
endif()

foreach(name IN LISTS names)
  add_test(NAME swap/run_${name}
    COMMAND ${BASH_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${name})
  # A sanitized library is also loaded into programs here that are not sanitized.
  set_tests_properties(swap/run_${name} PROPERTIES
    ENVIRONMENT "${environment}" TIMEOUT 300 SKIP_RETURN_CODE 77
    ENVIRONMENT_MODIFICATION "ASAN_OPTIONS=string_append::verify_asan_link_order=0")
endforeach()
if(mpi IN_LIST names)
  set_tests_properties(swap/run_mpi PROPERTIES LABELS mpi PROCESSORS 2)
endif()
