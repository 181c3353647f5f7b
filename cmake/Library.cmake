# The sources are compiled once, into the shared HBVM::hbvm and the static
# HBVM::hbvm_static.

include(src/sources.cmake)

list(TRANSFORM HBVM_SUNDIALS_MODULES PREPEND SUNDIALS::
  OUTPUT_VARIABLE HBVM_PUBLIC_LIBRARIES)
if(UNIX)
  list(APPEND HBVM_PUBLIC_LIBRARIES m)
endif()
set(HBVM_PRIVATE_LIBRARIES "")
if(HBVM_HAVE_OPENMP)
  list(APPEND HBVM_PRIVATE_LIBRARIES OpenMP::OpenMP_C)
endif()

add_library(hbvm_objects OBJECT ${HBVM_SOURCES})
set_target_properties(hbvm_objects PROPERTIES
  C_EXTENSIONS OFF
  C_VISIBILITY_PRESET hidden
  POSITION_INDEPENDENT_CODE ON)
target_include_directories(hbvm_objects PRIVATE include src)
target_compile_definitions(hbvm_objects PRIVATE ${HBVM_DEFINITIONS})
target_link_libraries(hbvm_objects PRIVATE
  ${HBVM_PUBLIC_LIBRARIES} ${HBVM_PRIVATE_LIBRARIES})
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  # Compensated sums and the checks for NaN need the arithmetic as it is written, whatever
  # flags the enclosing project sets.
  target_compile_options(hbvm_objects PRIVATE
    -fno-fast-math -fno-math-errno -ffp-contract=off -Wall -Wextra)
endif()
if(HBVM_HAVE_AVX2)
  set_source_files_properties(src/stages/kernels_avx2.c PROPERTIES
    COMPILE_OPTIONS "-mavx2;-mfma")
endif()
if(HBVM_HAVE_MPI)
  # The headers of the parallel vectors include mpi.h; the library calls nothing in it.
  target_include_directories(hbvm_objects SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
endif()

add_library(hbvm SHARED $<TARGET_OBJECTS:hbvm_objects>)
add_library(hbvm_static STATIC $<TARGET_OBJECTS:hbvm_objects>)
foreach(library hbvm hbvm_static)
  add_library(HBVM::${library} ALIAS ${library})
  set_target_properties(${library} PROPERTIES OUTPUT_NAME hbvm)
  target_include_directories(${library} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library}
    PUBLIC ${HBVM_PUBLIC_LIBRARIES}
    PRIVATE ${HBVM_PRIVATE_LIBRARIES})
endforeach()
set_target_properties(hbvm PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  INSTALL_RPATH_USE_LINK_PATH ON)
