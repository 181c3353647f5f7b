# The swap's header and library, made from the real table and a stand-in for a newer ARKODE.
set(include ${CMAKE_CURRENT_BINARY_DIR}/include)
configure_file(arkode_newer.h ${include}/arkode_newer.h COPYONLY)
file(CREATE_LINK ${HBVM_SUNDIALS_INCLUDE}/sundials ${include}/sundials SYMBOLIC)
hbvm_write_swap_functions(arkode ${include}/hbvm/swap/arkode_functions.h
  TABLE ${PROJECT_SOURCE_DIR}/src/swap/arkode.table
  INCLUDE ${include} SAME HBVMStep HEADERS arkode_newer.h)
include_directories(BEFORE ${include})

add_library(newer_arkode SHARED arkode_newer.c)
target_link_libraries(newer_arkode PUBLIC SUNDIALS::arkode)
set(sources arkode.c library.c process.c)
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/src/swap/)
add_library(newer_swap SHARED ${sources})
hbvm_swap_settings(newer_swap)
target_link_libraries(newer_swap PRIVATE hbvm ${CMAKE_DL_LIBS})
set_target_properties(newer_swap PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_executable(test_swap_newer_header newer.c)
target_compile_options(test_swap_newer_header PRIVATE ${swap_option} -DHBVM_SWAP_REFUSE_AT_RUN_TIME)
set_target_properties(test_swap_newer_header PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_executable(test_swap_newer_linked newer.c)
target_link_libraries(test_swap_newer_linked PRIVATE newer_swap)
target_link_options(test_swap_newer_linked PRIVATE LINKER:--no-as-needed)
foreach(way header linked)
  target_link_libraries(test_swap_newer_${way} PRIVATE newer_arkode hbvm_test_support)
  add_test(NAME swap/newer_${way} COMMAND test_swap_newer_${way})
endforeach()
