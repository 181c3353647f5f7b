if(NOT HBVM_HAVE_KLU)
  return()
endif()

add_executable(example_membrane membrane.c)
target_link_libraries(example_membrane PRIVATE hbvm_dev)
target_compile_definitions(example_membrane PRIVATE
  PLOT_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/membrane.gp")
add_test(NAME example_membrane COMMAND example_membrane 12)
