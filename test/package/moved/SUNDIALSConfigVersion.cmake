include(${REAL_SUNDIALS_DIR}/SUNDIALSConfigVersion.cmake)
