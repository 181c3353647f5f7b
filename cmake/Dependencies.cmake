# Finds SUNDIALS and the optional dependencies. Sets
#   HBVM_HAVE_<feature>     true or false, for each feature in HBVM_FEATURES
#   HBVM_DEFINITIONS        the names of those that are true
#   HBVM_SUNDIALS_BUILD     the version, precision and index size of SUNDIALS
#   HBVM_SUNDIALS_MODULES   the SUNDIALS modules that HBVM::hbvm brings along

find_package(SUNDIALS CONFIG)
if(NOT SUNDIALS_FOUND)
  message(FATAL_ERROR
    "SUNDIALS was not found. Install it (on Debian, libsundials-dev) or set SUNDIALS_DIR "
    "to the directory that holds its SUNDIALSConfig.cmake.")
endif()
if(SUNDIALS_VERSION VERSION_LESS 6.4 OR SUNDIALS_VERSION VERSION_GREATER_EQUAL 8)
  message(FATAL_ERROR
    "HBVM needs SUNDIALS 6.4 to 7.x, but ${SUNDIALS_DIR} holds version "
    "${SUNDIALS_VERSION}. Set SUNDIALS_DIR to a supported one.")
endif()
if(NOT TARGET SUNDIALS::arkode)
  message(FATAL_ERROR
    "HBVM needs ARKODE, which the SUNDIALS in ${SUNDIALS_DIR} lacks. Build SUNDIALS with "
    "BUILD_ARKODE=ON.")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/HBVMDescribeSundials.cmake)
hbvm_describe_sundials(HBVM_SUNDIALS_BUILD)
if(NOT HBVM_SUNDIALS_BUILD MATCHES "double precision")
  message(FATAL_ERROR
    "HBVM needs double precision, but ${SUNDIALS_DIR} holds ${HBVM_SUNDIALS_BUILD}. Build "
    "SUNDIALS with SUNDIALS_PRECISION=double.")
endif()

set(HBVM_FEATURES KLU AVX2 OPENMP MPI)
foreach(feature IN LISTS HBVM_FEATURES)
  set(HBVM_HAVE_${feature} FALSE)
endforeach()

if(HBVM_ENABLE_KLU AND TARGET SUNDIALS::sunlinsolklu)
  set(HBVM_HAVE_KLU TRUE)
endif()

if(HBVM_ENABLE_AVX2 AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  include(CheckSymbolExists)
  check_symbol_exists(__x86_64__ stddef.h HBVM_TARGET_IS_X86_64)
  if(HBVM_TARGET_IS_X86_64)
    set(HBVM_HAVE_AVX2 TRUE)
  endif()
endif()

# The lock around the public functions needs GNU C's cleanup attribute.
if(HBVM_ENABLE_OPENMP AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|Intel|NVHPC")
  find_package(OpenMP QUIET COMPONENTS C)
  if(OpenMP_C_FOUND)
    set(HBVM_HAVE_OPENMP TRUE)
  endif()
endif()

if(HBVM_ENABLE_MPI AND TARGET SUNDIALS::nvecparallel AND TARGET SUNDIALS::nvecmpimanyvector)
  find_package(MPI QUIET COMPONENTS C)
  if(MPI_C_FOUND)
    set(HBVM_HAVE_MPI TRUE)
  endif()
endif()

set(HBVM_DEFINITIONS "")
set(summary "")
foreach(feature IN LISTS HBVM_FEATURES)
  if(HBVM_HAVE_${feature})
    list(APPEND HBVM_DEFINITIONS HBVM_HAVE_${feature})
    string(APPEND summary ", ${feature} on")
  else()
    string(APPEND summary ", ${feature} off")
  endif()
endforeach()
# Projects read this to learn whether Newton takes dense and band matrices. It always does.
set(HBVM_HAVE_LAPACK TRUE)
message(STATUS "HBVM ${PROJECT_VERSION}: SUNDIALS ${SUNDIALS_VERSION}${summary}")

set(HBVM_SUNDIALS_MODULES
  arkode nvecserial
  sunlinsoldense sunlinsolband
  sunlinsolspgmr sunlinsolspfgmr sunlinsolspbcgs sunlinsolsptfqmr sunlinsolpcg)
if(HBVM_HAVE_KLU)
  list(APPEND HBVM_SUNDIALS_MODULES sunlinsolklu)
endif()
list(APPEND HBVM_SUNDIALS_MODULES sunmatrixdense sunmatrixband sunmatrixsparse)
if(SUNDIALS_VERSION VERSION_LESS 7)
  list(APPEND HBVM_SUNDIALS_MODULES generic)
else()
  list(APPEND HBVM_SUNDIALS_MODULES core)
endif()
