/* host LIBRARY TASK: loads the framework for itself, as Python loads a module. */

#include <dlfcn.h>
#include <stddef.h>

int main(int argc, char** argv)
{
  void* const library = argc == 3 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : NULL;
  if (library == NULL) { return 2; }
  int (*const run)(const char*) = (int (*)(const char*))dlsym(library, "framework_run");
  return run(argv[2]);
}
