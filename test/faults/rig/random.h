/* Seeded random numbers that are the same on every platform. */

#ifndef HBVM_TEST_RANDOM_H
#define HBVM_TEST_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct
{
  uint64_t state;
} Random;

/* In [low, high), from the top bits of Knuth's 64-bit linear congruential generator. */
static inline double random_real(Random* random, double low, double high)
{
  random->state = random->state * 6364136223846793005U + 1442695040888963407U;
  return low + (high - low) * ((double)(random->state >> 11U) * 0x1p-53);
}

/* From low to high, both included. */
static inline int random_int(Random* random, int low, int high)
{
  return low + (int)random_real(random, 0, high - low + 1);
}

static inline bool random_one_in(Random* random, int n)
{
  return random_int(random, 1, n) == 1;
}

/* Neighbouring seeds give unrelated sequences. */
static inline Random random_seeded(long seed)
{
  Random random = {(uint64_t)seed};
  for (int i = 0; i < 3; i++)
  {
    random_real(&random, 0, 1);
    random.state ^= random.state >> 29U;
  }
  return random;
}

#endif
