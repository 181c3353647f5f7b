if(NOT HBVM_HAVE_MPI)
  return()
endif()

add_executable(example_mpi_chain mpi_chain.c)
target_link_libraries(example_mpi_chain PRIVATE hbvm_dev
  SUNDIALS::nvecparallel SUNDIALS::nvecmpimanyvector MPI::MPI_C)
target_compile_definitions(example_mpi_chain PRIVATE
  PLOT_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/mpi_chain.gp")
include(${PROJECT_SOURCE_DIR}/test/mpi/AddMpiTest.cmake)
hbvm_add_mpi_test(example_mpi_chain example_mpi_chain 200)
