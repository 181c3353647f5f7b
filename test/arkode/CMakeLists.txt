set(tests inner_stepper partitioned) if (SUNDIALS_VERSION VERSION_GREATER_EQUAL 7.2)
    list(APPEND tests inner_adaptivity sunstepper) endif()
        hbvm_add_tests(${tests} COMMON multirate.c)
