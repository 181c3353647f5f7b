if(NOT HBVM_HAVE_KLU)
  return()
endif()

add_executable(example_soliton soliton.c)
target_link_libraries(example_soliton PRIVATE hbvm_dev)
target_compile_definitions(example_soliton PRIVATE
  PLOT_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/soliton.gp")
foreach(iteration blended newton)
  add_test(NAME example_soliton_${iteration} COMMAND example_soliton 1000 ${iteration})
  set_tests_properties(example_soliton_${iteration} PROPERTIES RESOURCE_LOCK soliton.dat)
endforeach()
