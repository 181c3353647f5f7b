# SUNDIALS' targets with no libraries behind them. refuse.sh adds a version and a header.
set(modules arkode arkode_shared core generic nvecserial
  sunmatrixdense sunmatrixband sunmatrixsparse sunlinsoldense sunlinsolband sunlinsolklu
  sunlinsolspgmr sunlinsolspfgmr sunlinsolspbcgs sunlinsolsptfqmr sunlinsolpcg)
list(REMOVE_ITEM modules "${MOCK_WITHOUT}")
foreach(module IN LISTS modules)
  add_library(SUNDIALS::${module} INTERFACE IMPORTED)
  target_include_directories(SUNDIALS::${module} INTERFACE ${CMAKE_CURRENT_LIST_DIR}/include)
endforeach()
