/* The constructors refuse bad input, and say why on stderr. */

#include "run.h"
#include <nvector/nvector_manyvector.h>
#include <unistd.h>

typedef struct
{
  ARKRhsFn f;
  sunrealtype t0;
  N_Vector y0;
  SUNContext sunctx;
} Arguments;

static void* create(ProblemForm form, Arguments a)
{
  switch (form)
  {
  case FORM_GENERAL: return HBVMStepCreate(a.f, a.t0, a.y0, a.sunctx);
  case FORM_HAMILTONIAN: return HBVMStepCreateHamiltonian(a.f, a.t0, a.y0, a.sunctx);
  case FORM_SEPARABLE: return HBVMStepCreateSeparable(a.f, a.t0, a.y0, a.sunctx);
  default: return HBVMStepCreatePartitioned(problem_kick, a.f, a.t0, a.y0, a.sunctx);
  }
}

static void check_refused(ProblemForm form, Arguments arguments, const char* words)
{
  check_label("%s, \"%s\"", form_names[form], words);
  FILE* file = scratch_file();
  const int saved = dup(STDERR_FILENO);
  REQUIRE(saved >= 0 && dup2(fileno(file), STDERR_FILENO) >= 0);
  void* mem = create(form, arguments);
  fflush(stderr);
  dup2(saved, STDERR_FILENO);
  close(saved);
  CHECK(mem == NULL);
  const char* text = file_text(file);
  if (!CHECK(text_holds(text, "HBVMStepCreate") && text_holds(text, words)))
  {
    puts(text);
  }
  HBVMStepFree(&mem);
}

static void missing_and_non_finite_arguments(void)
{
  SUNContext sunctx = test_context();
  N_Vector y = VECTOR(1, 0);
  FOR_EACH_FORM(form)
  {
    check_refused(form, (Arguments){NULL, 0, y, sunctx}, "NULL");
    check_refused(form, (Arguments){problem_rhs, 0, NULL, sunctx}, "NULL");
    check_refused(form, (Arguments){problem_rhs, 0, y, NULL}, "NULL");
    check_refused(form, (Arguments){problem_rhs, NAN, y, sunctx}, "finite");
    check_refused(form, (Arguments){problem_rhs, INFINITY, y, sunctx}, "finite");
    check_refused(form, (Arguments){problem_rhs, 0, VECTOR(NAN, 1), sunctx}, "finite");
    check_refused(form, (Arguments){problem_rhs, 0, VECTOR(1, -INFINITY), sunctx},
                  "finite");
  }
  CHECK(HBVMStepCreatePartitioned(NULL, problem_drift, 0, y, sunctx) == NULL);
}

static N_Vector many(int count, N_Vector* parts)
{
  return keep_vector(N_VNew_ManyVector(count, parts, test_context()));
}

static void only_q_and_p_need_two_equal_halves(void)
{
  N_Vector vectors[] = {VECTOR(1, 2, 3),
                        many(2, (N_Vector[]){VECTOR(1), VECTOR(1, 2, 3)}),
                        many(3, (N_Vector[]){VECTOR(1), VECTOR(2), VECTOR(3, 4)})};
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < COUNT(vectors); i++)
    {
      const Arguments arguments = {problem_rhs, 0, vectors[i], test_context()};
      if (form == FORM_HAMILTONIAN || form == FORM_SEPARABLE)
      {
        check_refused(form, arguments, "(q,p)");
      }
      else { CHECK(HBVMStepOwnsMemory(keep_stepper(create(form, arguments)))); }
    }
  }
}

static void a_vector_must_have_entries_and_operations(void)
{
  N_Vector lacking = VECTOR(1, 0);
  lacking->ops->nvlinearsum = NULL;
  N_Vector empty = keep_vector(N_VNewEmpty_Serial(0, test_context()));
  N_Vector hollow = keep_vector(N_VNewEmpty_Serial(2, test_context()));
  FOR_EACH_FORM(form)
  {
    check_refused(form, (Arguments){problem_rhs, 0, lacking, test_context()},
                  "operation");
    check_refused(form, (Arguments){problem_rhs, 0, empty, test_context()}, "y0");
    check_refused(form, (Arguments){problem_rhs, 0, hollow, test_context()}, "y0");
  }
}

static void y0_is_copied_and_t0_is_the_start(void)
{
  Problem osc = problem_oscillator();
  N_Vector y0 = N_VNew_Serial(2, test_context());
  osc.exact(&osc, -3, NV_DATA_S(y0));
  void* mem =
      keep_stepper(HBVMStepCreateSeparable(problem_force, -3, y0, test_context()));
  N_VDestroy(y0);
  N_Vector y = VECTOR(0, 0);
  sunrealtype t = 0;
  CHECK_OK(HBVMStepSetUserData(mem, &osc));
  CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, mem), -3);
  CHECK_OK(HBVMStepEvolve(mem, 0, y, &t, ARK_NORMAL));
  CHECK_AT_MOST(vector_distance(y, VECTOR(1, 0)), 1e-3);
  CHECK_NEAR(problem_energy(&osc, y), 0.5, 1e-15);
}

TEST_MAIN(TEST(missing_and_non_finite_arguments),
          TEST(only_q_and_p_need_two_equal_halves),
          TEST(a_vector_must_have_entries_and_operations),
          TEST(y0_is_copied_and_t0_is_the_start))
