/* Part of swap_arkode.h: parameter lists from a count and the types that follow mem. */

#ifndef HBVM_SWAP_SIGNATURE_H
#define HBVM_SWAP_SIGNATURE_H

#define HBVM_SWAP_PARAMS_0(none)          (void* mem)
#define HBVM_SWAP_PARAMS_1(A)             (void* mem, A a)
#define HBVM_SWAP_PARAMS_2(A, B)          (void* mem, A a, B b)
#define HBVM_SWAP_PARAMS_3(A, B, C)       (void* mem, A a, B b, C c)
#define HBVM_SWAP_PARAMS_4(A, B, C, D)    (void* mem, A a, B b, C c, D d)
#define HBVM_SWAP_PARAMS_5(A, B, C, D, E) (void* mem, A a, B b, C c, D d, E e)
#define HBVM_SWAP_PARAMS_7(A, B, C, D, E, F, G) \
  (void* mem, A a, B b, C c, D d, E e, F f, G g)
#define HBVM_SWAP_PARAMS_8(A, B, C, D, E, F, G, H) \
  (void* mem, A a, B b, C c, D d, E e, F f, G g, H h)

#define HBVM_SWAP_ARGS_0 (mem)
#define HBVM_SWAP_ARGS_1 (mem, a)
#define HBVM_SWAP_ARGS_2 (mem, a, b)
#define HBVM_SWAP_ARGS_3 (mem, a, b, c)
#define HBVM_SWAP_ARGS_4 (mem, a, b, c, d)
#define HBVM_SWAP_ARGS_5 (mem, a, b, c, d, e)
#define HBVM_SWAP_ARGS_7 (mem, a, b, c, d, e, f, g)
#define HBVM_SWAP_ARGS_8 (mem, a, b, c, d, e, f, g, h)

#endif
