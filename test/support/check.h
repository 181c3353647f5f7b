/* Checks, and the main function of a test program.
 *
 *   static void adds(void) { CHECK_EQUAL(1 + 1, 2); }
 *   TEST_MAIN(TEST(adds))
 *
 * A check that fails prints why, lets the test go on, and is false. The program runs the
 * tests named in its arguments, or all. With -v it prints every measured value. */

#ifndef HBVM_TEST_CHECK_H
#define HBVM_TEST_CHECK_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef struct
{
  const char* file;
  int line;
  const char* text;
} CheckSite;

#define CHECK_SITE(text) ((CheckSite){__FILE__, __LINE__, text})

#define CHECK(condition)     check_true(CHECK_SITE(#condition), condition)
#define CHECK_EQUAL(x, want) check_equal(CHECK_SITE(#x), x, want)
/* low <= x <= high. A NaN fails this check and the three after it. */
#define CHECK_BETWEEN(x, low, high) check_between(CHECK_SITE(#x), x, low, high)
#define CHECK_AT_MOST(x, high)      check_between(CHECK_SITE(#x), x, -INFINITY, high)
#define CHECK_AT_LEAST(x, low)      check_between(CHECK_SITE(#x), x, low, INFINITY)
#define CHECK_NEAR(x, want, tol)    check_near(CHECK_SITE(#x), x, want, tol)
/* Ends the program when the test cannot go on. */
#define REQUIRE(condition) ((condition) ? (void)0 : check_abort(CHECK_SITE(#condition)))

bool check_true(CheckSite site, bool condition);
bool check_equal(CheckSite site, long double x, long double want);
bool check_between(CheckSite site, long double x, long double low, long double high);
bool check_near(CheckSite site, long double x, long double want, long double tol);
_Noreturn void check_abort(CheckSite site);
/* Records a failure, with a printf message. Returns false. */
bool check_fail(CheckSite site, const char* format, ...);

/* Names, as printf would, the case that the checks from here on belong to. */
void check_label(const char* format, ...);
/* Calls release(object) when the test ends, the last one first. Returns object, and ends
 * the program if that is NULL. */
void* check_defer(void (*release)(void* object), void* object);

typedef struct
{
  const char* name;
  void (*run)(void);
} Test;

/* Returns the program's exit status. */
int check_main(int argc, char** argv, const Test* tests, int count);

#define TEST(function) ((Test){#function, function})
#define TEST_MAIN(...)                                  \
  int main(int argc, char** argv)                       \
  {                                                     \
    const Test tests[] = {__VA_ARGS__};                 \
    return check_main(argc, argv, tests, COUNT(tests)); \
  }

#endif
