# The swap: the generated half of its headers, its libraries and hbvm-run. Sets
#   HBVM_HAVE_SWAP        whether there are the libraries and hbvm-run
#   HBVM_SWAP_TARGETS     their targets
#   HBVM_SWAP_FAMILIES    the names of the tables in use

include(${CMAKE_CURRENT_LIST_DIR}/SwapFunctions.cmake)

set(HBVM_HAVE_SWAP FALSE)
set(HBVM_SWAP_TARGETS "")
set(HBVM_SWAP_FAMILIES "")
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/hbvm)
if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  return()
endif()

foreach(kind static shared)
  if(TARGET SUNDIALS::arkode_${kind})
    get_target_property(directories SUNDIALS::arkode_${kind} INTERFACE_INCLUDE_DIRECTORIES)
  endif()
endforeach()
find_path(HBVM_SUNDIALS_INCLUDE sundials/sundials_config.h PATHS ${directories}
  NO_DEFAULT_PATH NO_CACHE REQUIRED)

# Writes hbvm/swap/FAMILY_functions.h from src/swap/FAMILY.table. HEADERS are patterns;
# the other arguments are those of hbvm_write_swap_functions.
function(hbvm_swap_family family)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" HEADERS)
  set(table ${PROJECT_SOURCE_DIR}/src/swap/${family}.table)
  list(TRANSFORM given_HEADERS PREPEND ${HBVM_SUNDIALS_INCLUDE}/)
  file(GLOB paths ${given_HEADERS})
  # Debian installs private headers too, and XBraid's needs that package.
  list(FILTER paths EXCLUDE REGEX "(_impl|_xbraid)\\.h$")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table} ${paths})
  string(REPLACE ${HBVM_SUNDIALS_INCLUDE}/ "" headers "${paths}")
  hbvm_write_swap_functions(${family}
    ${PROJECT_BINARY_DIR}/include/hbvm/swap/${family}_functions.h
    TABLE ${table} INCLUDE ${HBVM_SUNDIALS_INCLUDE} ${given_UNPARSED_ARGUMENTS}
    HEADERS ${headers})
  set(HBVM_SWAP_FAMILIES ${HBVM_SWAP_FAMILIES} ${family} PARENT_SCOPE)
endfunction()

hbvm_swap_family(arkode SAME HBVMStep LEAVE "^(MRI|LSRK|Splitting|Forcing)Step"
  ALSO "int ARKBraid_Create(void* arkode_mem, struct _braid_App_struct** app)"
  HEADERS arkode/*.h)

# CVODES' headers stand for both packages, since the two cannot be read together. The few
# functions that only CVODE has are declared besides.
if(EXISTS ${HBVM_SUNDIALS_INCLUDE}/cvodes/cvodes.h)
  foreach(package cvode cvodes)
    file(GLOB headers RELATIVE ${HBVM_SUNDIALS_INCLUDE} ${HBVM_SUNDIALS_INCLUDE}/${package}/*.h)
    list(FILTER headers EXCLUDE REGEX "_impl\\.h$")
    hbvm_swap_prototypes(in_${package} ${HBVM_SUNDIALS_INCLUDE}
      ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/swap_${package}.c ${headers})
  endforeach()
  string(REGEX MATCHALL "CV[A-Za-z0-9_]* ?\\(" names "${in_cvodes}")
  list(TRANSFORM names REPLACE " ?\\(" "")
  list(JOIN names "|" names)
  list(FILTER in_cvode EXCLUDE REGEX "[ *](${names}) ?\\(")
  list(TRANSFORM in_cvode REPLACE " ?@" "")
  hbvm_swap_family(cvode SAME HBVMStep ALSO ${in_cvode} HEADERS cvodes/*.h)
elseif(EXISTS ${HBVM_SUNDIALS_INCLUDE}/cvode/cvode.h)
  hbvm_swap_family(cvode SAME HBVMStep HEADERS cvode/*.h)
else()
  message(STATUS "HBVM: the CVODE swap is left out. This SUNDIALS has no CVODE.")
endif()

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR NOT TARGET SUNDIALS::arkode_shared)
  message(STATUS "HBVM: hbvm-run is left out. It needs Linux and a shared SUNDIALS.")
  return()
endif()
set(HBVM_HAVE_SWAP TRUE)
find_package(Threads REQUIRED)

function(hbvm_swap_settings target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  target_compile_options(${target} PRIVATE -Wall -Wextra)
  set_target_properties(${target} PROPERTIES
    C_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

# The library HBVM::NAME, from the sources that follow.
function(hbvm_swap_library name)
  set(target hbvm_${name})
  add_library(${target} SHARED ${ARGN} src/swap/library.c src/swap/process.c)
  add_library(HBVM::${name} ALIAS ${target})
  hbvm_swap_settings(${target})
  target_link_libraries(${target} PUBLIC hbvm PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
  # It must precede SUNDIALS, and stay even if only a framework calls what it exports.
  target_link_options(${target} INTERFACE
    "LINKER:--push-state,--no-as-needed,$<TARGET_FILE:HBVM::${name}>,--pop-state")
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}
    INSTALL_RPATH $ORIGIN)
  set(HBVM_SWAP_TARGETS ${HBVM_SWAP_TARGETS} ${target} PARENT_SCOPE)
endfunction()

hbvm_swap_library(swap src/swap/arkode.c src/swap/unfreed.c)
if(cvode IN_LIST HBVM_SWAP_FAMILIES)
  hbvm_swap_library(swap_cvode src/swap/cvode.c)
  target_link_libraries(hbvm_swap_cvode PUBLIC hbvm_swap)
endif()

# hbvm-run finds the swap libraries beside the libhbvm that it is linked to.
file(GLOB sources CONFIGURE_DEPENDS src/launcher/*.c)
add_executable(hbvm-run ${sources} src/swap/process.c)
add_executable(HBVM::run ALIAS hbvm-run)
hbvm_swap_settings(hbvm-run)
target_link_libraries(hbvm-run PRIVATE hbvm ${CMAKE_DL_LIBS})
add_dependencies(hbvm-run ${HBVM_SWAP_TARGETS})
file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(hbvm-run PROPERTIES EXPORT_NAME run INSTALL_RPATH $ORIGIN/${libraries})
list(APPEND HBVM_SWAP_TARGETS hbvm-run)
