if(NOT HBVM_HAVE_KLU)
  return()
endif()

add_executable(example_breather breather.c)
target_link_libraries(example_breather PRIVATE hbvm_dev)
target_compile_definitions(example_breather PRIVATE
  PLOT_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/breather.gp")
add_test(NAME example_breather COMMAND example_breather 1024)
