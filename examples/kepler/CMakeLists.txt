add_executable(example_kepler kepler.c)
target_link_libraries(example_kepler PRIVATE hbvm_dev)
add_test(NAME example_kepler COMMAND example_kepler)
set_tests_properties(example_kepler PROPERTIES LABELS valgrind)
