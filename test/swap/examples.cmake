# SUNDIALS' own examples, compiled unedited from where they are installed.

function(swap_skip name reason)
  add_test(NAME swap/${name} COMMAND ${CMAKE_COMMAND} -E echo "Skipped. ${reason}")
  set_tests_properties(swap/${name} PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
endfunction()

find_path(HBVM_SUNDIALS_EXAMPLES arkode/C_serial/ark_analytic.c
  PATHS ${sundials_include}/..
  PATH_SUFFIXES share/doc/libsundials-dev/examples examples
  NO_DEFAULT_PATH
  DOC "The examples of the SUNDIALS in use: the directory that holds arkode/C_serial")
if(NOT HBVM_SUNDIALS_EXAMPLES)
  set(reason "SUNDIALS' examples were not found. Set HBVM_SUNDIALS_EXAMPLES to run them.")
  message(STATUS "HBVM: ${reason}")
  swap_skip(examples "${reason}")
  return()
endif()

add_executable(swap_compare_numbers compare_numbers.c)
target_link_libraries(swap_compare_numbers PRIVATE m)

# Builds `source` with and without the swap header, and tests one against the other.
#   REFERENCE a...        arguments for the run on ARKODE
#   FILES f...            compare the numbers in these files, or
#   PRINTED label         those printed after "label = ", where label is a regex
#   WITHIN reltol abstol  for that comparison
#   BELOW label bound     on HBVM, each number printed after that label is this small
function(swap_example source)
  set(keywords REFERENCE FILES PRINTED WITHIN BELOW)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "${keywords}")
  cmake_path(GET source STEM name)
  set(path ${HBVM_SUNDIALS_EXAMPLES}/arkode/${source})
  if(NOT EXISTS ${path})
    swap_skip(${name} "The examples of SUNDIALS ${SUNDIALS_VERSION} lack ${source}.")
    return()
  endif()

  foreach(side arkode hbvm)
    add_executable(${name}_${side} ${path})
    target_link_libraries(${name}_${side} PRIVATE HBVM::hbvm)
    target_compile_options(${name}_${side} PRIVATE -w)
    target_include_directories(${name}_${side} PRIVATE ${HBVM_SUNDIALS_EXAMPLES}/utilities)
    set_target_properties(${name}_${side} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endforeach()
  target_compile_options(${name}_hbvm PRIVATE ${swap_option})

  set(settings "")
  foreach(keyword IN LISTS keywords)
    list(JOIN given_${keyword} $<SEMICOLON> value)
    list(APPEND settings "-D${keyword}=${value}")
  endforeach()
  add_test(NAME swap/${name} COMMAND ${CMAKE_COMMAND} ${settings}
    -DARKODE=$<TARGET_FILE:${name}_arkode> -DHBVM=$<TARGET_FILE:${name}_hbvm>
    -DCOMPARE=$<TARGET_FILE:swap_compare_numbers> -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${name}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/run_example.cmake)
  # Some of the examples leak on ARKODE too.
  set_tests_properties(swap/${name} PROPERTIES ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
endfunction()

# These ask for a local error of 1e-6, and ARKODE's global error counts in the comparison.
set(within WITHIN 1e-4 1e-8)
swap_example(C_serial/ark_analytic.c FILES solution.txt ${within})
swap_example(C_serial/ark_analytic_nonlin.c FILES solution.txt ${within})
swap_example(C_serial/ark_heat1D.c FILES heat1D.txt ${within})
# Here ARKODE 7.5 is itself 2e-4 away from the solution.
swap_example(C_serial/ark_brusselator.c FILES solution.txt WITHIN 5e-4 1e-8)
if(HBVM_HAVE_KLU)
  set(directory C_serial)
  if(EXISTS ${HBVM_SUNDIALS_EXAMPLES}/arkode/C_klu)
    set(directory C_klu)
  endif()
  swap_example(${directory}/ark_brusselator1D_klu.c
    FILES bruss_u.txt bruss_v.txt bruss_w.txt ${within})
endif()
if(CMAKE_CXX_COMPILER)
  # A sanitizer given for C alone must reach the C++ link too.
  string(REGEX MATCHALL "-fsanitize=[^ ]+" sanitizers "${CMAKE_C_FLAGS}")
  add_link_options(${sanitizers})
  swap_example(CXX_serial/ark_analytic_sys.cpp FILES solution.txt ${within})
endif()

# A matrix-embedded solver. The program holds its result to the exact solution.
swap_example(C_serial/ark_analytic_mels.c)
# MRIStep stays ARKODE's, with HBVM inside.
swap_example(C_serial/ark_brusselator_mri.c FILES ark_brusselator_mri_solution.txt ${within})

if(SUNDIALS_VERSION VERSION_GREATER_EQUAL 6.6)
  swap_example(C_serial/ark_kepler.c
    FILES ark_kepler_solution_ARKODE_SPRK_MCLACHLAN_4_4-dt-1.00e-02.txt WITHIN 0 1e-4
    BELOW H0 1e-13)
  swap_example(C_serial/ark_harmonic_symplectic.c BELOW "sol. err" 1e-11)
  # SPRKStep has order 1 on this problem, so it needs a far smaller step than the default.
  swap_example(C_serial/ark_damped_harmonic_symplectic.c REFERENCE --dt 2e-5
    PRINTED "q.t." WITHIN 0 2e-5)
endif()
