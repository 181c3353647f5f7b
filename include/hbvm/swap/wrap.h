/* How a swap header spells the generated functions. src/swap/library.h gives the other
 * spelling, which exports SUNDIALS' own names. */

#if !defined(HBVM_SWAP_WRAP_H) && !defined(HBVM_SWAP_LIBRARY)
#define HBVM_SWAP_WRAP_H

/* The start of the definition that takes the place of name. */
#define HBVM_SWAP_DEFINE(type, name) static inline type hbvm_swap_##name
/* SUNDIALS' own function. */
#define HBVM_SWAP_THEIRS(name) name
/* The result of a constructor that is served by call. */
#define HBVM_SWAP_CREATE(name, call) call

#define HBVM_SWAP_FIRST(first, ...) first

#define HBVM_SWAP_PRAGMA(text) _Pragma(#text)
#ifdef HBVM_SWAP_REFUSE_AT_RUN_TIME
#define HBVM_SWAP_WARN(text)
#else
#define HBVM_SWAP_WARN(text) HBVM_SWAP_PRAGMA(GCC warning text)
#endif

#endif
