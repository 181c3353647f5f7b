add_executable(example_poincare poincare.c)
target_link_libraries(example_poincare PRIVATE hbvm_dev)
target_compile_definitions(example_poincare PRIVATE
  PLOT_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/poincare.gp")
add_test(NAME example_poincare COMMAND example_poincare 10)
set_tests_properties(example_poincare PROPERTIES LABELS valgrind)
