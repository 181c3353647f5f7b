/* program TASK...: reaches ARKODE only through the framework. */

#include "framework.h"

int main(int argc, char** argv)
{
  int failed = 0;
  for (int i = 1; i < argc && !failed; i++) { failed = framework_run(argv[i]); }
  return failed;
}
