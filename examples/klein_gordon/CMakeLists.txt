if(NOT HBVM_HAVE_KLU)
  return()
endif()

add_executable(example_klein_gordon klein_gordon.c)
target_link_libraries(example_klein_gordon PRIVATE hbvm_dev)
target_compile_definitions(example_klein_gordon PRIVATE
  PLOT_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/klein_gordon.gp")
foreach(solver klu pcg)
  add_test(NAME example_klein_gordon_${solver} COMMAND example_klein_gordon 64 ${solver})
  set_tests_properties(example_klein_gordon_${solver} PROPERTIES RESOURCE_LOCK klein_gordon.dat)
endforeach()
