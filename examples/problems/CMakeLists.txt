# The problems that the tests and the benchmarks share. Every source file here is built.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(hbvm_problems STATIC ${sources})
target_include_directories(hbvm_problems PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(hbvm_problems PUBLIC hbvm_dev)
# No routine reads errno, and without it a square root is one instruction.
target_compile_options(hbvm_problems PRIVATE $<$<C_COMPILER_ID:GNU,Clang>:-fno-math-errno>)
