# Programs written for ARKODE. Each NAME.c is built twice, into the tests
# contract/NAME_arkode and, with the swap header, contract/NAME_hbvm.
if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  return()
endif()

set(names callbacks getters optional_operations options restart stepping vectors)
if(SUNDIALS_VERSION VERSION_GREATER_EQUAL 6.7)
  list(APPEND names controllers)
endif()
if(SUNDIALS_VERSION VERSION_GREATER_EQUAL 7)
  list(APPEND names context)
endif()

foreach(side arkode hbvm)
  set(common test_contract_${side})
  add_library(${common} STATIC program.c)
  target_link_libraries(${common} PUBLIC hbvm_test_support)
  # Only the ARKStep names exist in every version.
  target_compile_options(${common} PUBLIC -Wno-deprecated-declarations)
  target_compile_definitions(${common} PUBLIC _POSIX_C_SOURCE=200809L)
  if(side STREQUAL hbvm)
    target_compile_options(${common} PUBLIC "SHELL:-include hbvm/swap_arkode.h")
  endif()
  foreach(name IN LISTS names)
    add_executable(test_contract_${name}_${side} ${name}.c)
    target_link_libraries(test_contract_${name}_${side} PRIVATE ${common})
    add_test(NAME contract/${name}_${side} COMMAND test_contract_${name}_${side})
    set_tests_properties(contract/${name}_${side} PROPERTIES TIMEOUT 600)
    if(side STREQUAL arkode)
      # ARKODE leaks on some of the paths that these tests take.
      set_tests_properties(contract/${name}_${side} PROPERTIES
        ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
    endif()
  endforeach()
endforeach()
