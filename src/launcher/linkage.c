#include "launcher/linkage.h"

#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "swap/process.h"

static int why_not_runnable(const char* path)
{
  struct stat status;
  if (stat(path, &status) != 0 || access(path, X_OK) != 0) { return errno; }
  return S_ISDIR(status.st_mode) ? EISDIR : 0;
}

int hbvm_find_program(const char* name, char path[PATH_MAX])
{
  if (strchr(name, '/') != NULL)
  {
    return snprintf(path, PATH_MAX, "%s", name) < PATH_MAX ? why_not_runnable(path)
                                                           : ENAMETOOLONG;
  }
  const char* directory = getenv("PATH");
  if (directory == NULL) { directory = "/bin:/usr/bin"; }
  int error = ENOENT;
  do {
    const int length = (int)strcspn(directory, ":");
    if (snprintf(path, PATH_MAX, "%.*s/%s", length > 0 ? length : 1,
                 length > 0 ? directory : ".", name) < PATH_MAX)
    {
      const int cause = why_not_runnable(path);
      if (cause == 0) { return 0; }
      if (cause == EACCES) { error = cause; }
    }
    directory += length;
  } while (*directory++ == ':');
  return error;
}

static bool read_at(int file, void* data, size_t size, size_t offset)
{
  return pread(file, data, size, (off_t)offset) == (ssize_t)size;
}

/* The dynamic loader that an ELF program names. */
static bool read_loader(int file, char loader[PATH_MAX])
{
  ElfW(Ehdr) header;
  if (!read_at(file, &header, sizeof header, 0) ||
      memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
      header.e_phentsize != sizeof(ElfW(Phdr)))
  {
    return false;
  }
  for (size_t i = 0; i < header.e_phnum; i++)
  {
    ElfW(Phdr) part;
    if (!read_at(file, &part, sizeof part, header.e_phoff + i * sizeof part)) { break; }
    if (part.p_type == PT_INTERP && part.p_filesz < PATH_MAX)
    {
      loader[part.p_filesz] = '\0';
      return read_at(file, loader, part.p_filesz, part.p_offset);
    }
  }
  return false;
}

/* Starts "loader --list path", as ldd does. Returns its output, or NULL. */
static FILE* start_listing(char* loader, char* path, pid_t* child)
{
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) { return NULL; }
  char option[] = "--list";
  char* const command[] = {loader, option, path, NULL};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  const int error = posix_spawn(child, loader, &actions, NULL, command, environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  FILE* const output = error == 0 ? fdopen(ends[0], "r") : NULL;
  if (output == NULL) { close(ends[0]); }
  return output;
}

/* A line is "name => path (address)" or "path (address)". */
static void note_library(Linkage* linkage, char* line)
{
  char* const address = strstr(line, " (0x");
  if (address == NULL) { return; }
  *address = '\0';
  const char* const arrow = strstr(line, " => ");
  const char* const path =
      arrow != NULL ? arrow + strlen(" => ") : line + strspn(line, "\t ");
  const char* const name = basename(path);
  if (strstr(name, "libasan.so") == name)
  {
    (void)snprintf(linkage->sanitizer, sizeof linkage->sanitizer, "%s", path);
  }
  const Package package = hbvm_package_of(path);
  linkage->arkode |= package == PACKAGE_ARKODE;
  linkage->cvode |= package == PACKAGE_CVODE;
  if (package != PACKAGE_NONE && !linkage->other_version)
  {
    linkage->other_version = !hbvm_version_fits(path, "hbvm-run");
  }
}

Linkage hbvm_linkage_of(const char* path)
{
  Linkage linkage = {0};
  char loader[PATH_MAX];
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) { return linkage; }
  const bool dynamic = read_loader(file, loader);
  close(file);

  /* The loader takes $ORIGIN from the name that it is given, links and all. */
  char real[PATH_MAX];
  pid_t child = 0;
  FILE* const output = dynamic && realpath(path, real) != NULL
                           ? start_listing(loader, real, &child)
                           : NULL;
  if (output == NULL) { return linkage; }
  char line[2 * PATH_MAX];
  while (fgets(line, sizeof line, output) != NULL) { note_library(&linkage, line); }
  (void)fclose(output);
  waitpid(child, NULL, 0);
  return linkage;
}
