# Each test runs one program on ARKODE and on HBVMStep, in every problem form.
include_directories(../sparse)
hbvm_add_tests(counters iterative linsys reattach
  COMMON own_solver.c ways.c LIBRARIES test_sparse_common)
target_link_libraries(test_solvers_both_ways_common PUBLIC test_sparse_common)

# This one exports routines under LAPACK's names, as a program that links one does.
hbvm_add_tests(newton LIBRARIES test_solvers_both_ways_common)
set_target_properties(test_solvers_both_ways_newton PROPERTIES ENABLE_EXPORTS ON)
