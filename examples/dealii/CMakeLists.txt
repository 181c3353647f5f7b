# A project of its own, which knows nothing of HBVM. The script `compare` builds it.
cmake_minimum_required(VERSION 3.22)
if(NOT CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  return()
endif()

find_package(deal.II 9.4 REQUIRED)
deal_ii_initialize_cached_variables()
project(Wave CXX)
add_executable(wave wave.cpp)
deal_ii_setup_target(wave RELEASE)
