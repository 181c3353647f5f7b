hbvm_add_tests(conservation local_error patterns LIBRARIES hbvm_test_rig)
hbvm_add_tests(calls COMMON setters.c actions.c)
target_link_libraries(test_properties_common PUBLIC hbvm_test_rig)

find_package(Threads)
if(CMAKE_USE_PTHREADS_INIT)
  hbvm_add_tests(threads LIBRARIES hbvm_test_rig Threads::Threads)
  set_tests_properties(properties/threads PROPERTIES LABELS threads)
endif()
