# A user's project in one LANGUAGE, C or CXX. It takes HBVM from REPOSITORY if that is set,
# and otherwise from an installation.
cmake_minimum_required(VERSION 3.22)
project(Consumer ${LANGUAGE})
include(CTest)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(HBVM GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(HBVM)
else()
  find_package(HBVM 1.0 REQUIRED)
endif()

set(source_C duffing.c)
set(source_CXX pendulum.cpp)
foreach(library hbvm hbvm_static)
  add_executable(with_${library} ${source_${LANGUAGE}})
  target_link_libraries(with_${library} PRIVATE HBVM::${library})
  if(HBVM_HAVE_KLU)
    target_compile_definitions(with_${library} PRIVATE WITH_KLU)
  endif()
endforeach()
