/* Options from a command line and from HBVM_OPTIONS. A text is first tried on a copy of
 * the object, so that a bad one changes nothing. */

#include <stdlib.h>
#include <string.h>

#include "api/keys.h"

/* A command line, or else the text of HBVM_OPTIONS. */
typedef struct
{
  bool is_command_line;
  const char* id;
  Words words;
} Source;

static bool skip_prefix(Words* words, const char* id)
{
  const size_t length = strlen(id);
  if (strncmp(words->rest, id, length) != 0 || words->rest[length] != '.')
  {
    return false;
  }
  words->rest += length + 1;
  return true;
}

static int read_command_line(Integrator* it, const char* id, Words words, const Key** key)
{
  while (words.count > 0)
  {
    words = (Words){words.further[0], words.further + 1, words.count - 1};
    if (words.rest == NULL) { continue; }
    const bool ours =
        (id == NULL || strcmp(id, "hbvm") == 0) && skip_prefix(&words, "hbvm");
    if (!ours && !skip_prefix(&words, id != NULL ? id : "arkode")) { continue; }
    const int flag = hbvm_read_option(it, &words, ours || !it->swap.active, key);
    if (flag != ARK_SUCCESS) { return flag; }
    if (hbvm_words_remain(&words))
    {
      return hbvm_report(&it->reporter, ARK_ILL_INPUT, "\"%.80s\" is one value too many.",
                         words.rest);
    }
  }
  return ARK_SUCCESS;
}

/* The keys take force at the end, so that a later one can undo an earlier one. */
static int read_variable(Integrator* it, Words words, const Key** key)
{
  Swap forced = {0};
  while (hbvm_words_remain(&words))
  {
    if (!skip_prefix(&words, "hbvm")) { skip_prefix(&words, "arkode"); }
    const int flag = hbvm_read_option(it, &words, true, key);
    if (flag != ARK_SUCCESS) { return flag; }
    hbvm_key_force(&forced, *key);
  }
  memcpy(it->swap.forced, forced.forced, sizeof forced.forced);
  it->swap.has_forced = forced.has_forced;
  return ARK_SUCCESS;
}

/* After a failure *key is the one whose value was read and then refused, or NULL. */
static int read_source(Integrator* it, const Source* source, const Key** key)
{
  if (source->is_command_line)
  {
    return read_command_line(it, source->id, source->words, key);
  }
  it->swap.has_forced = false;
  return read_variable(it, source->words, key);
}

static void keep_message(int flag, const char* module, const char* function, char* text,
                         void* data)
{
  Message* const kept = data;
  (void)flag, (void)module, (void)function;
  (void)snprintf(kept->text, sizeof kept->text, "%s", text);
}

/* Applies the source to *copy, from which all is first taken that a setter would free,
 * allocate or call. */
static int rehearse(const Integrator* it, const Source* source, Integrator* copy)
{
  Message kept = {0};
  *copy = *it;
  copy->reporter = (Reporter){.handler = keep_message, .data = &kept};
  copy->tolerances.absolutes = (Stages){0};
  copy->problem.f2 = NULL;
#if HBVM_HAVE_ADAPT_CONTROLLER
  copy->control.options.controller = NULL;
#endif
  const Key* key = NULL;
  const int flag = read_source(copy, source, &key);
  copy->reporter.data = NULL;
  if (flag == ARK_SUCCESS) { return flag; }
  return hbvm_report(&it->reporter, flag, "%s%s%s%s%s",
                     source->is_command_line ? "" : "in HBVM_OPTIONS, ",
                     key != NULL ? "bad value for " : "", key != NULL ? key->name : "",
                     key != NULL ? ": " : "", kept.text);
}

static int apply(Integrator* it, const Source* source)
{
  Integrator copy;
  int flag = rehearse(it, source, &copy);
  if (flag != ARK_SUCCESS) { return flag; }
  if (it->problem.f2 != NULL &&
      !hbvm_problem_reserve_second(&it->problem, copy.problem.team.size))
  {
    return hbvm_report_no_memory(&it->reporter);
  }
  const Key* key = NULL;
  flag = read_source(it, source, &key);
  const bool writes = (it->switches & HBVM_SWITCH_WRITE) != 0;
  it->switches &= ~HBVM_SWITCH_WRITE;
  return flag == ARK_SUCCESS && writes ? HBVMStepWriteParameters(it, stdout) : flag;
}

int HBVMStepSetOptions(void* mem, const char* id, const char* file_name, int argc,
                       char* argv[])
{
  HBVM_ENTER_IDLE(it, mem);
  if (file_name != NULL && file_name[0] != '\0')
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "as in ARKODE, options are not read from a file. Pass them in "
                       "argv, and NULL for file_name.");
  }
  if (argc <= 1 || argv == NULL) { return ARK_SUCCESS; }
  return apply(
      it,
      &(Source){true, id != NULL && id[0] != '\0' ? id : NULL, {"", argv + 1, argc - 1}});
}

static Source variable(const char* text)
{
  return (Source){.words.rest = text != NULL ? text : ""};
}

int hbvm_apply_environment(Integrator* it)
{
  const Source source = variable(getenv("HBVM_OPTIONS"));
  return apply(it, &source);
}

int HBVMStepSetSwapped(void* mem)
{
  HBVM_ENTER_IDLE(it, mem);
  const bool before = it->swap.active;
  it->swap.active = true;
  const int flag = hbvm_apply_environment(it);
  if (flag != ARK_SUCCESS) { it->swap.active = before; }
  return flag;
}

int HBVMStepCheckOptions(const char* options, int* switches)
{
  struct _generic_N_Vector_Ops no_operations = {0};
  struct _generic_N_Vector no_vector = {.ops = &no_operations};
  Integrator blank = {.magic = HBVM_MAGIC,
                      .reporter = hbvm_reporter_for("HBVMStep", NULL),
                      .problem.whole = &no_vector};
  hbvm_set_defaults(&blank);
  Integrator copy;
  const Source source = variable(options);
  const int flag = rehearse(&blank, &source, &copy);
  if (switches != NULL)
  {
    *switches = flag == ARK_SUCCESS ? copy.switches & ~HBVM_SWITCH_WRITE : 0;
  }
  return flag;
}
