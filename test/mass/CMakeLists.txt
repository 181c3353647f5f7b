hbvm_add_tests(drift features reference refuse varying COMMON wave.c)
target_include_directories(test_mass_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
