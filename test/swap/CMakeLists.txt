if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  return()
endif()
include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  # A SUNDIALS 7 built with MPI links C++ programs to MPI::MPI_CXX.
  if(SUNDIALS_VERSION VERSION_GREATER_EQUAL 7 AND TARGET MPI::MPI_C AND NOT TARGET MPI::MPI_CXX)
    find_package(MPI REQUIRED COMPONENTS CXX)
    set_target_properties(MPI::MPI_CXX PROPERTIES IMPORTED_GLOBAL TRUE)
  endif()
  # A sanitizer given for C alone must reach the link of other languages too.
  string(REGEX MATCHALL "-fsanitize=[^ ]+" sanitizers "${CMAKE_C_FLAGS}")
  add_link_options(${sanitizers})
endif()

set(swap_option "SHELL:-include hbvm/swap_arkode.h")

hbvm_add_tests(adapters)
if(SUNDIALS_VERSION VERSION_GREATER_EQUAL 7.1)
  hbvm_add_tests(dispatch)
endif()

add_executable(test_swap_feature_macros feature_macros.c)
target_link_libraries(test_swap_feature_macros PRIVATE hbvm_dev)
target_compile_options(test_swap_feature_macros PRIVATE ${swap_option} -Werror)
add_test(NAME swap/feature_macros COMMAND test_swap_feature_macros)

# Runs check_functions.cmake with the compiler of `language` and the flags that follow.
function(swap_check_functions name language)
  set(includes $<TARGET_PROPERTY:test_swap_feature_macros,INCLUDE_DIRECTORIES>)
  set(command ${CMAKE_${language}_COMPILER} ${ARGN} "-I$<JOIN:${includes},$<SEMICOLON>-I>")
  if(CMAKE_${language}_COMPILER_ID MATCHES Clang)
    list(APPEND command -ferror-limit=0)
  endif()
  list(JOIN command $<SEMICOLON> command)
  add_test(NAME swap/${name} COMMAND ${CMAKE_COMMAND} "-DCOMPILE=${command}"
    -DARKODE=${HBVM_SUNDIALS_INCLUDE}/arkode -DVERSION=${SUNDIALS_VERSION}
    -DSOURCE=${PROJECT_SOURCE_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${name} -P ${CMAKE_CURRENT_SOURCE_DIR}/check_functions.cmake)
endfunction()

swap_check_functions(functions_c C -std=c99)
if(CMAKE_CXX_COMPILER)
  swap_check_functions(functions_cxx CXX -xc++ -std=c++14 -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX)
endif()

add_custom_target(swap_pages)
foreach(family IN LISTS HBVM_SWAP_FAMILIES)
  set(page ${PROJECT_SOURCE_DIR}/docs/${family}-functions.md)
  set(command ${CMAKE_COMMAND} -DTABLE=${PROJECT_SOURCE_DIR}/src/swap/${family}.table
    -DPAGE=${page})
  set(script -P ${PROJECT_SOURCE_DIR}/cmake/SwapPage.cmake)
  add_custom_command(TARGET swap_pages POST_BUILD COMMAND ${command} ${script})
  add_test(NAME swap/${family}_page COMMAND ${command} -DCHECK=ON ${script})
endforeach()

if(HBVM_HAVE_SWAP)
  add_subdirectory(run)
  if(SUNDIALS_VERSION VERSION_LESS 7.7)
    add_subdirectory(newer)
  endif()
endif()
include(examples.cmake)
if(cvode IN_LIST HBVM_SWAP_FAMILIES AND TARGET SUNDIALS::cvode AND TARGET SUNDIALS::cvodes)
  add_subdirectory(cvode)
endif()
