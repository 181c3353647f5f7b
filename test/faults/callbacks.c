/* Each callback and each operation of the linear solver fails, in each way, once or until
 * the user is told: at its first calls, and at calls spread over the steps, side steps
 * and root searches of a journey.
 *
 *   --calls=N   fails the first N calls and N later ones, in every form. Without it the
 *               forms take turns, and so do the calls. */

#include "operations.h"
#include <arguments.h>
#include <journey.h>

typedef enum
{
  BY_NEGATIVE_FLAG,
  BY_POSITIVE_FLAG,
  BY_NAN,
  BY_INFINITY,
  BY_COUNT
} Way;

/* The documented flags; 0 where the callback has no value to spoil. */
typedef struct
{
  const char* name;
  int negative, positive, not_finite;
  bool retried; /* one positive flag, or one bad value, does not reach the user */
} Contract;

#define LIKE_F ARK_RHSFUNC_FAIL, ARK_UNREC_RHSFUNC_ERR

static const Contract contracts[SITE_COUNT] = {
    [SITE_F] = {"f", LIKE_F, ARK_RHSFUNC_FAIL, true},
    [SITE_F2] = {"f2", LIKE_F, ARK_RHSFUNC_FAIL, true},
    [SITE_BATCH] = {"batch", LIKE_F, ARK_RHSFUNC_FAIL, true},
    [SITE_ENERGY] = {"energy", LIKE_F, ARK_UNREC_RHSFUNC_ERR, true},
    [SITE_ROOT] = {"root", ARK_RTFUNC_FAIL, ARK_RTFUNC_FAIL, ARK_RTFUNC_FAIL, false},
    [SITE_WEIGHTS] = {"weights", ARK_ILL_INPUT, ARK_ILL_INPUT, ARK_ILL_INPUT, false},
    [SITE_STABILITY] = {"stability", ARK_ILL_INPUT, ARK_ILL_INPUT, ARK_ILL_INPUT, false},
    [SITE_POSTPROCESS] = {"postprocess", ARK_POSTPROCESS_STEP_FAIL,
                          ARK_POSTPROCESS_STEP_FAIL, ARK_POSTPROCESS_STEP_FAIL, false},
    [SITE_JACOBIAN] = {"jac", ARK_LSETUP_FAIL, ARK_CONV_FAILURE, ARK_LSETUP_FAIL, true},
    [SITE_LINSYS] = {"linsys", ARK_LSETUP_FAIL, ARK_CONV_FAILURE, ARK_LSETUP_FAIL, true},
    [SITE_JTSETUP] = {"jtsetup", ARK_LSETUP_FAIL, ARK_CONV_FAILURE, 0, true},
    [SITE_JTIMES] = {"jtimes", ARK_LSOLVE_FAIL, ARK_CONV_FAILURE, ARK_CONV_FAILURE, true},
    [SITE_JTIMES_RHS] = {"jtimes' f", LIKE_F, ARK_CONV_FAILURE, true},
    [SITE_PSETUP] = {"psetup", ARK_LSETUP_FAIL, ARK_CONV_FAILURE, ARK_CONV_FAILURE, true},
    [SITE_PSOLVE] = {"psolve", ARK_LSOLVE_FAIL, ARK_CONV_FAILURE, ARK_CONV_FAILURE, true},
    [SITE_CONNECT] = {"SetATimes and kin", ARK_LINIT_FAIL, ARK_LINIT_FAIL, 0, false},
    [SITE_INITIALIZE] = {"Initialize", ARK_LINIT_FAIL, ARK_LINIT_FAIL, 0, false},
    [SITE_SETUP] = {"Setup", ARK_LSETUP_FAIL, ARK_CONV_FAILURE, 0, true},
    [SITE_ZERO_GUESS] = {"SetZeroGuess", ARK_LSOLVE_FAIL, ARK_CONV_FAILURE, 0, true},
    [SITE_SOLVE] = {"Solve", ARK_LSOLVE_FAIL, ARK_CONV_FAILURE, ARK_CONV_FAILURE, true},
    [SITE_MATRIX_ZERO] = {"SUNMatZero", ARK_LSETUP_FAIL, ARK_LSETUP_FAIL, 0, false},
    [SITE_MATRIX_COPY] = {"SUNMatCopy", ARK_LSETUP_FAIL, ARK_LSETUP_FAIL, 0, false},
    [SITE_MATRIX_SCALE] = {"SUNMatScaleAddI", ARK_LSETUP_FAIL, ARK_LSETUP_FAIL, 0,
                           false}};

typedef struct
{
  Site site;
  Way way;
  long call; /* counted from 1 */
  bool lasting;
  long strikes;
  int reports;
} Fault;

static long calls_asked;
static bool visited[SITE_COUNT];

static int strike(Rig* rig, Site site, sunrealtype* value)
{
  Fault* fault = rig->data;
  if (site != fault->site || rig->calls[site] < fault->call || fault->reports > 0 ||
      (fault->strikes > 0 && !fault->lasting))
  {
    return 0;
  }
  fault->strikes++;
  if (fault->way == BY_NEGATIVE_FLAG) { return -1; }
  /* A callback that refuses has no result to rely on. */
  if (value != NULL && site != SITE_POSTPROCESS) { *value = 1e3; }
  if (fault->way == BY_POSITIVE_FLAG) { return 1; }
  REQUIRE(value != NULL);
  *value = fault->way == BY_NAN ? NAN : INFINITY;
  return 0;
}

static int flag_wanted(const Fault* fault)
{
  const Contract* contract = &contracts[fault->site];
  if (fault->way == BY_NEGATIVE_FLAG) { return contract->negative; }
  if (contract->retried && !fault->lasting) { return ARK_SUCCESS; }
  if (fault->site == SITE_STABILITY && fault->way == BY_INFINITY) { return ARK_SUCCESS; }
  return fault->way == BY_POSITIVE_FLAG ? contract->positive : contract->not_finite;
}

/* An adaptive run tells a refusal at its start, and one that smaller steps do not mend,
 * from one that it can do nothing about. */
static int flag_refined(const Rig* rig, int wanted, int flag)
{
  if (wanted != ARK_UNREC_RHSFUNC_ERR || rig->setup.h != 0) { return wanted; }
  const bool first = get_count(HBVMStepGetNumStepAttempts, rig->mem) == 0;
  if (first && ((const Fault*)rig->data)->site != SITE_ENERGY)
  {
    return ARK_FIRST_RHSFUNC_ERR;
  }
  const bool shrunk = get_count(HBVMStepGetNumStepSolveFails, rig->mem) > 0;
  return shrunk ? ARK_REPTD_RHSFUNC_ERR : wanted;
}

/* Checks the report of the fault, which mends it. */
static bool after_call(Rig* rig, int flag)
{
  Fault* fault = rig->data;
  if (flag >= 0 || fault->reports++ > 0) { return false; }
  messages = rig->messages;
  CHECK_FLAG(flag, flag_refined(rig, flag_wanted(fault), flag));
  CHECK_EQUAL(rig->messages.errors, 1);
  CHECK_EQUAL(rig->messages.code, flag);
  CHECK(fault->way != BY_NEGATIVE_FLAG || fault->strikes == 1);
  double y[MODEL_MAX_N];
  rig_read(rig->y, y);
  CHECK_EQUAL(rig->t, rig->good_t);
  CHECK_EQUAL(model_distance(&rig->model, y, rig->good_y), 0);
  CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, rig->mem), rig->good_t);
  return true;
}

static Rig* start(const Setup* setup, Site site)
{
  const Model model = model_pair();
  Rig* rig = rig_open(&model, *setup);
  if (site >= SITE_CONNECT) { operations_intercept(rig); }
  if (site >= SITE_MATRIX_COPY) { operations_disguise(rig); }
  REQUIRE(rig_start(rig) == ARK_SUCCESS);
  return rig;
}

static void suffer(const Setup* setup, Fault fault, const Journey* wanted)
{
  static const char* const ways[] = {"-1", "+1", "NaN", "Inf"};
  check_label("%s: %s gives %s %s call %ld", setup_name(setup),
              contracts[fault.site].name, ways[fault.way], fault.lasting ? "from" : "at",
              fault.call);
  Rig* rig = start(setup, fault.site);
  rig->hook = strike;
  rig->again = after_call;
  rig->data = &fault;
  const Journey journey = journey_of(rig);
  /* Fixed steps stay the same steps. Adaptive ones stay within their tolerance. */
  journey_check(&journey, wanted, setup->h != 0 ? 1e-13 : 20 * setup->tolerance);
  CHECK(fault.strikes > 0);
  CHECK_EQUAL(fault.reports, flag_wanted(&fault) != ARK_SUCCESS);
  CHECK_EQUAL(rig->messages.errors, fault.reports);
  rig_close(rig);
}

static void fail_site(const Setup* setup, Site site, Random* random)
{
  Rig* clean = start(setup, site);
  const Journey wanted = journey_of(clean);
  const long total = clean->calls[site];
  rig_close(clean);
  CHECK_EQUAL(wanted.count, 8); /* six outputs and two roots */
  visited[site] |= total > 0;
  const long first = calls_asked > 0 ? calls_asked : 1;
  for (int kind = 0; kind < 2 * BY_COUNT && total > 0; kind++)
  {
    Fault fault = {.site = site, .way = kind / 2, .lasting = kind % 2};
    if (fault.way >= BY_NAN && contracts[site].not_finite == 0) { continue; }
    for (long i = 0; i < 2 * first && i < total; i++)
    {
      const int last = i < first && total > 6 ? 6 : (int)total;
      const bool in_turn = calls_asked > 0 && (i < first || total <= 2 * first);
      fault.call = in_turn ? i + 1 : random_int(random, 1, last);
      suffer(setup, fault, &wanted);
    }
  }
}

static void fail_everything(double h)
{
  Random random = random_seeded(1);
  Setup setup;
  for (int index = 0; setup_listed(index / 4, &setup); index++)
  {
    const int turn = index / 4 + (h == 0 ? 2 : 1);
    setup.form = index % 4;
    if (calls_asked == 0 && turn % 4 != index % 4) { continue; }
    setup.with |=
        WITH_ROOTS | WITH_POSTPROCESS | WITH_ENERGY | WITH_WEIGHTS | WITH_STABILITY;
    /* With a batch function, difference quotients would have f to themselves. */
    if (turn % 3 != 1 && !(setup.with & WITH_QUOTIENTS)) { setup.with |= WITH_BATCH; }
    if (turn % 5 == 1) { setup.with |= WITH_SINGLE_STEPS; }
    setup.s = 3 + turn / 4 % 2;
    setup.h = h;
    setup.tolerance = 1e-6;
    for (Site site = 0; site < SITE_COUNT; site++) { fail_site(&setup, site, &random); }
  }
  check_label("the sites");
  for (Site site = 0; site < SITE_COUNT; site++)
  {
    CHECK(visited[site] || (h != 0 && (site == SITE_WEIGHTS || site == SITE_STABILITY)));
    visited[site] = false;
  }
}

static void at_fixed_steps(void) { fail_everything(0.4); }
static void at_adaptive_steps(void) { fail_everything(0); }

int main(int argc, char** argv)
{
  calls_asked = take_number(&argc, argv, "--calls=", 0);
  const Test tests[] = {TEST(at_fixed_steps), TEST(at_adaptive_steps)};
  return check_main(argc, argv, tests, COUNT(tests));
}
