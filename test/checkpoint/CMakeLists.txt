hbvm_add_tests(resume refuse format automatic COMMON saved.c)
target_link_libraries(test_checkpoint_common PUBLIC hbvm_test_rig)
foreach(test test_checkpoint_format test_checkpoint_automatic)
  target_compile_definitions(${test} PRIVATE
    CHECKPOINT_DIRECTORY="${CMAKE_CURRENT_SOURCE_DIR}")
endforeach()
