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
endif()

set(swap_option "SHELL:-include hbvm/swap_arkode.h")
foreach(kind static shared)
  if(TARGET SUNDIALS::arkode_${kind})
    get_target_property(directories SUNDIALS::arkode_${kind} INTERFACE_INCLUDE_DIRECTORIES)
  endif()
endforeach()
find_path(sundials_include arkode/arkode.h PATHS ${directories} NO_DEFAULT_PATH NO_CACHE REQUIRED)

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
    -DARKODE=${sundials_include}/arkode -DSOURCE=${PROJECT_SOURCE_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${name} -P ${CMAKE_CURRENT_SOURCE_DIR}/check_functions.cmake)
endfunction()

swap_check_functions(functions_c C -std=c99)
if(CMAKE_CXX_COMPILER)
  swap_check_functions(functions_cxx CXX -xc++ -std=c++14 -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX)
endif()

include(examples.cmake)
