#include "base/subnormal.h"

#include <math.h>

#if defined(__GNUC__) && defined(__x86_64__)

#define FLUSH_BITS 0x8040U /* of MXCSR: flush results, and read operands as zero */

static uint64_t read_mode(void)
{
  uint32_t mode = 0;
  __asm__ volatile("stmxcsr %0" : "=m"(mode) : : "memory");
  return mode;
}

static void write_mode(uint64_t mode)
{
  const uint32_t word = (uint32_t)mode;
  __asm__ volatile("ldmxcsr %0" : : "m"(word) : "memory");
}

#elif defined(__GNUC__) && defined(__aarch64__)

#define FLUSH_BITS 0x1000000U /* FZ of FPCR, which does both */

static uint64_t read_mode(void)
{
  uint64_t mode = 0;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode) : : "memory");
  return mode;
}

static void write_mode(uint64_t mode)
{
  __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}

#else

#define FLUSH_BITS 0U

static uint64_t read_mode(void) { return 0; }
static void write_mode(uint64_t mode) { (void)mode; }

#endif

Flush hbvm_flush_begin(bool wanted)
{
  if (!wanted) { return (Flush){0}; }
  const uint64_t mode = read_mode();
  write_mode(mode | FLUSH_BITS);
  return (Flush){FLUSH_BITS & ~mode};
}

/* Exception flags that were raised meanwhile stay raised. */
void hbvm_flush_end(Flush flush)
{
  if (flush.bits != 0) { write_mode(read_mode() & ~flush.bits); }
}

bool hbvm_is_tiny(const double* x, size_t n)
{
  bool nonzero = false;
  for (size_t i = 0; x != NULL && i < n; i++)
  {
    if (fabs(x[i]) >= HBVM_LEAST_ORDINARY) { return false; }
    nonzero = nonzero || x[i] != 0.0;
  }
  return nonzero;
}
