file(GLOB sources CONFIGURE_DEPENDS *.c families/*.c)
file(GLOB case_files CONFIGURE_DEPENDS cases/*.c)

# case_files.h has a line CASE_FILE(NAME) for each cases/NAME.c.
list(TRANSFORM case_files REPLACE "^.*/(.*)\\.c$" "CASE_FILE(\\1)" OUTPUT_VARIABLE lines)
list(JOIN lines "\n" lines)
file(CONFIGURE OUTPUT case_files.h CONTENT "${lines}\n")

add_executable(example_compare ${sources} ${case_files})
target_include_directories(example_compare PRIVATE . ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(example_compare PRIVATE hbvm_problems ${CMAKE_DL_LIBS})
target_compile_options(example_compare PRIVATE $<$<C_COMPILER_ID:GNU,Clang>:-fno-math-errno>)
target_compile_definitions(example_compare PRIVATE
  COMPARE_BUILD="$<CONFIG>, ${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}")

if(TARGET SUNDIALS::cvode)
  target_link_libraries(example_compare PRIVATE SUNDIALS::cvode)
  target_compile_definitions(example_compare PRIVATE HAVE_CVODE)
endif()
find_package(GSL QUIET)
if(GSL_FOUND)
  target_link_libraries(example_compare PRIVATE GSL::gsl)
  target_compile_definitions(example_compare PRIVATE HAVE_GSL)
endif()

if(HBVM_BUILD_TESTS)
  add_test(NAME example_compare_named COMMAND example_compare --quick --no-plots pendulum
    --hbvm "k=6 s=4 blended")
  add_test(NAME example_compare_aims COMMAND example_compare --quick --aims cluster)
  set_tests_properties(example_compare_aims PROPERTIES
    PASS_REGULAR_EXPRESSION "cluster +1e-08 +untuned +[0-9]+ \\(1400 (met|MISSED)")
  set_tests_properties(example_compare_named example_compare_aims PROPERTIES
    RESOURCE_LOCK compare.csv)

  # Every label that the quick run writes must read back as a run that reaches its target.
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/quick)
  add_test(NAME example_compare_quick COMMAND example_compare --quick
    WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/quick)
  add_test(NAME example_compare_reuse
    COMMAND example_compare --quick --no-plots --reuse compare.csv
    WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/quick)
  set_tests_properties(example_compare_quick PROPERTIES FIXTURES_SETUP quick_comparison)
  set_tests_properties(example_compare_reuse PROPERTIES
    FIXTURES_REQUIRED quick_comparison
    FAIL_REGULAR_EXPRESSION "searching")
endif()
