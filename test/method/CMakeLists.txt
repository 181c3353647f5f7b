hbvm_add_tests(agreement choice order rho tableau vectors)

foreach(kind openmp pthreads)
  if(TARGET SUNDIALS::nvec${kind})
    string(TOUPPER ${kind} macro)
    target_link_libraries(test_method_vectors PRIVATE SUNDIALS::nvec${kind})
    target_compile_definitions(test_method_vectors PRIVATE HAVE_${macro}_VECTOR)
  endif()
endforeach()
