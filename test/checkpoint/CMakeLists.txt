hbvm_add_tests(resume refuse format COMMON saved.c)
target_link_libraries(test_checkpoint_common PUBLIC hbvm_test_rig)
target_compile_definitions(test_checkpoint_format PRIVATE
  CHECKPOINT_DIRECTORY="${CMAKE_CURRENT_SOURCE_DIR}")
