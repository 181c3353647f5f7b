hbvm_add_tests(drift features foreign reference refuse solvers varying COMMON wave.c)
set_tests_properties(mass/drift PROPERTIES LABELS slow)
target_include_directories(test_mass_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
