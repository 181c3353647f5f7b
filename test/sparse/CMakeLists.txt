hbvm_add_tests(attach colouring krylov own_solver reuse storage subnormal workspace COMMON lu_solver.c matrices.c)
if(HBVM_HAVE_KLU)
  hbvm_add_tests(klu symmetric LIBRARIES test_sparse_common)
endif()
