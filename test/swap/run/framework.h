/* A library that knows only ARKODE, as a prebuilt framework does. */

#ifndef HBVM_TEST_FRAMEWORK_H
#define HBVM_TEST_FRAMEWORK_H

/* Integrates a pendulum, prints "kept" or "lost" for its energy, and returns 0 unless a
 * call fails. task is one of:
 *   plain      ERKStep at a loose tolerance
 *   unfreed    the same, and the integrator is never freed
 *   newton     ARKStep at a fixed step, with limits meant for its Newton iteration
 *   refused    asks for what HBVMStep cannot do, and then goes on as "plain"
 *   multirate  ARKStep inside MRIStep, which also prints its number of slow steps */
int framework_run(const char* task);

#endif
