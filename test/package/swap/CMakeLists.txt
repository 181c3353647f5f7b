# A user's ARKODE program: plain, linked to HBVM::swap, and built with the swap header.
cmake_minimum_required(VERSION 3.22)
project(Swapped C)
find_package(HBVM 1.1 REQUIRED)
add_compile_options(-Wno-deprecated-declarations)

foreach(way plain linked header)
  add_executable(${way} ../program.c ../framework.c)
  target_link_libraries(${way} PRIVATE SUNDIALS::arkode SUNDIALS::nvecserial m)
endforeach()
target_link_libraries(linked PRIVATE HBVM::swap)
target_link_libraries(header PRIVATE HBVM::hbvm)
target_compile_options(header PRIVATE "SHELL:-include hbvm/swap_arkode.h")
