add_executable(example_paper paper.c)
target_link_libraries(example_paper PRIVATE hbvm_dev)
target_compile_definitions(example_paper PRIVATE
  PLOT_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/paper.gp")
add_test(NAME example_paper COMMAND example_paper)
