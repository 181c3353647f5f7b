/* Reading one option from text. Blanks, '=' and ',' all part words. */

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "api/keys.h"

#define SEPARATORS " \t\r\n=,"
#define WORD_SIZE  96

typedef struct
{
  char text[WORD_SIZE];
  long int whole; /* an integer, or the value of a choice */
  sunrealtype real;
} Value;

bool hbvm_words_remain(Words* words)
{
  words->rest += strspn(words->rest, SEPARATORS);
  return words->rest[0] != '\0';
}

/* The next word, or "" at the end. One that is too long ends in "...", and fits nothing.
 */
static void next_word(Words* words, char* word)
{
  while (!hbvm_words_remain(words) && words->count > 0)
  {
    words->rest = words->further[0] != NULL ? words->further[0] : "";
    words->further++;
    words->count--;
  }
  const size_t length = strcspn(words->rest, SEPARATORS);
  const int most = WORD_SIZE - (int)sizeof "...";
  const bool fits = length <= (size_t)most;
  (void)snprintf(word, WORD_SIZE, "%.*s%s", fits ? (int)length : most, words->rest,
                 fits ? "" : "...");
  words->rest += length;
}

/* Case does not count, and '-' stands for '_'. */
static bool spells(const char* word, const char* name)
{
  for (; *name != '\0'; word++, name++)
  {
    const int letter = *word == '-' ? '_' : tolower((unsigned char)*word);
    if (letter != tolower((unsigned char)*name)) { return false; }
  }
  return *word == '\0';
}

static void append(Message* list, const char* name)
{
  const size_t used = strlen(list->text);
  (void)snprintf(list->text + used, sizeof list->text - used, "%s%s",
                 used > 0 ? ", " : "", name);
}

static const Key* find_key(const Integrator* it, const char* word)
{
  Message list = {0};
  for (int i = 0; hbvm_key(i) != NULL; i++)
  {
    if (spells(word, hbvm_key(i)->name)) { return hbvm_key(i); }
    append(&list, hbvm_key(i)->name);
  }
  hbvm_report(&it->reporter, ARK_ILL_INPUT, "there is no key \"%s\". The keys are %s.",
              word, list.text);
  return NULL;
}

static bool parse(const Key* key, Value* value)
{
  char* end = value->text;
  errno = 0;
  switch (key->takes)
  {
  case TAKES_REAL:
  case TAKES_TWO_REALS:
    value->real = strtod(value->text, &end);
    return end != value->text && *end == '\0' && !isnan(value->real);
  case TAKES_NAME:
  case TAKES_TWO_NAMES: return value->text[0] != '\0';
  case TAKES_CHOICE:
    for (const Choice* choice = key->choices; choice->name != NULL; choice++)
    {
      value->whole = choice->value;
      if (spells(value->text, choice->name)) { return true; }
    }
    return false;
  default:
    value->whole = strtol(value->text, &end, 10);
    return end != value->text && *end == '\0' && errno == 0 &&
           (key->takes == TAKES_LONG ||
            (value->whole >= INT_MIN && value->whole <= INT_MAX)) &&
           (key->takes != TAKES_SWITCH || value->whole == 0 || value->whole == 1);
  }
}

static int refuse_value(const Integrator* it, const Key* key, const char* word)
{
  static const char* const wanted[] = {
      [TAKES_SWITCH] = "no value, or 0 or 1",
      [TAKES_INT] = "an integer",
      [TAKES_LONG] = "an integer",
      [TAKES_REAL] = "a number",
      [TAKES_CHOICE] = "one of ",
      [TAKES_NAME] = "the name of a table",
      [TAKES_TWO_INTS] = "two integers, k and s, with a comma between",
      [TAKES_TWO_REALS] = "two numbers, with a comma between",
      [TAKES_TWO_NAMES] = "the names of two tables"};
  Message list = {0};
  for (const Choice* choice = key->choices; choice && choice->name; choice++)
  {
    append(&list, choice->name);
  }
  if (word[0] == '\0')
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT, "%s lacks a value. It takes %s%s.",
                       key->name, wanted[key->takes], list.text);
  }
  return hbvm_report(&it->reporter, ARK_ILL_INPUT, "%s takes %s%s, and not \"%s\".",
                     key->name, wanted[key->takes], list.text, word);
}

static int set(Integrator* it, const Key* key, const Value* a, const Value* b)
{
  switch (key->takes)
  {
  case TAKES_NOTHING: return key->set.nothing(it);
  case TAKES_SWITCH:
    it->switches &= ~key->set.switch_bit;
    it->switches |= a->whole != 0 ? key->set.switch_bit : 0;
    return ARK_SUCCESS;
  case TAKES_LONG: return key->set.one_long(it, a->whole);
  case TAKES_REAL: return key->set.one_real(it, a->real);
  case TAKES_NAME: return key->set.one_name(it, a->text);
  case TAKES_TWO_INTS: return key->set.two_ints(it, (int)a->whole, (int)b->whole);
  case TAKES_TWO_REALS: return key->set.two_reals(it, a->real, b->real);
  case TAKES_TWO_NAMES: return key->set.two_names(it, a->text, b->text);
  default: return key->set.one_int(it, (int)a->whole);
  }
}

static int count_values(const Key* key, const Words* words)
{
  if (key->takes == TAKES_SWITCH) { return words->rest[0] == '='; }
  return key->takes >= TAKES_TWO_INTS ? 2 : key->takes != TAKES_NOTHING;
}

int hbvm_read_option(Integrator* it, Words* words, bool for_us, const Key** found)
{
  char word[WORD_SIZE];
  *found = NULL;
  next_word(words, word);
  const Key* const key = find_key(it, word);
  if (key == NULL) { return ARK_ILL_INPUT; }
  Value values[2] = {{.whole = 1}, {.whole = 0}};
  const int count = count_values(key, words);
  for (int i = 0; i < count; i++)
  {
    next_word(words, values[i].text);
    if (!parse(key, &values[i])) { return refuse_value(it, key, values[i].text); }
  }
  *found = key;
  return key->is_per_method && !for_us ? ARK_SUCCESS
                                       : set(it, key, &values[0], &values[1]);
}
