#include "saved.h"
#include <stdlib.h>

static Saved allocate(const Rig* rig, int nvectors, int nnumbers)
{
  REQUIRE(nvectors > 0 && nnumbers > 0);
  const Saved saved = {nvectors, nnumbers, N_VCloneVectorArray(nvectors, rig->y),
                       malloc((size_t)nnumbers * sizeof(sunrealtype))};
  REQUIRE(saved.vectors != NULL && saved.numbers != NULL);
  for (int i = 0; i < nvectors; i++) { N_VConst(NAN, saved.vectors[i]); }
  for (int i = 0; i < nnumbers; i++) { saved.numbers[i] = NAN; }
  return saved;
}

Saved saved_room(const Rig* rig)
{
  int nvectors = 0;
  int nnumbers = 0;
  CHECK_OK(HBVMStepGetCheckpointSize(rig->mem, &nvectors, &nnumbers));
  return allocate(rig, nvectors, nnumbers);
}

Saved saved_from(const Rig* rig)
{
  const Saved saved = saved_room(rig);
  CHECK_OK(HBVMStepGetCheckpoint(rig->mem, saved.nvectors, saved.vectors, saved.nnumbers,
                                 saved.numbers));
  return saved;
}

void saved_free(Saved* saved)
{
  N_VDestroyVectorArray(saved->vectors, saved->nvectors);
  free(saved->numbers);
}

int saved_restore(const Saved* saved, Rig* rig)
{
  rig->messages = (Messages){0};
  const int flag = HBVMStepSetCheckpoint(rig->mem, saved->nvectors, saved->vectors,
                                         saved->nnumbers, saved->numbers);
  messages = rig->messages;
  return flag;
}

static void write_values(FILE* file, const double* values, int count)
{
  for (int i = 0; i < count; i++)
  {
    fprintf(file, "%a%c", values[i], i % 4 == 3 || i == count - 1 ? '\n' : ' ');
  }
}

void saved_write(const Saved* saved, FILE* file)
{
  fprintf(file, "%d %d\n", saved->nvectors, saved->nnumbers);
  write_values(file, saved->numbers, saved->nnumbers);
  for (int i = 0; i < saved->nvectors; i++)
  {
    double values[MODEL_MAX_N];
    rig_read(saved->vectors[i], values);
    write_values(file, values, (int)N_VGetLength(saved->vectors[i]));
  }
}

static void read_values(FILE* file, double* values, int count)
{
  for (int i = 0; i < count; i++)
  {
    char word[40];
    char* end = NULL;
    REQUIRE(fscanf(file, "%39s", word) == 1);
    values[i] = strtod(word, &end);
    REQUIRE(*end == '\0');
  }
}

Saved saved_read(const Rig* rig, FILE* file)
{
  double values[MODEL_MAX_N];
  read_values(file, values, 2);
  const Saved saved = allocate(rig, (int)values[0], (int)values[1]);
  read_values(file, saved.numbers, saved.nnumbers);
  for (int i = 0; i < saved.nvectors; i++)
  {
    read_values(file, values, 2 * rig->model.m);
    rig_write(values, saved.vectors[i]);
  }
  return saved;
}
