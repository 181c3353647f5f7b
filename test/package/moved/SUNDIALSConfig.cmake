# The SUNDIALS of REAL_SUNDIALS_DIR, with its ARKODE moved to this directory.
include(${REAL_SUNDIALS_DIR}/SUNDIALSConfig.cmake)

set(module SUNDIALS::arkode_shared)
get_target_property(location ${module} LOCATION)
cmake_path(GET location PARENT_PATH directory)
cmake_path(GET location FILENAME name)
file(GLOB files ${directory}/libsundials_arkode.so*)
file(COPY ${files} DESTINATION ${CMAKE_CURRENT_LIST_DIR})
get_target_property(configurations ${module} IMPORTED_CONFIGURATIONS)
foreach(configuration IN LISTS configurations)
  set_property(TARGET ${module}
    PROPERTY IMPORTED_LOCATION_${configuration} ${CMAKE_CURRENT_LIST_DIR}/${name})
endforeach()
