/* A look along the last step, before outputs are taken from it. The step may have passed
 * over a pulse or a collision that lies between its nodes. One call of f at each output
 * to come finds that before the first of them is returned. */

#ifndef HBVM_SURVEY_H
#define HBVM_SURVEY_H

#include "step/stepper.h"

typedef struct
{
  long int step;       /* the stepper's count of changes at the last survey */
  sunrealtype spacing; /* of its points; 0 if there was none */
} Survey;

/* For an output at *t, and others spacing apart. Returns FAULT_CONTRADICTED, and in *t
 * the first place where f is not the slope of the step. Overwrites the trial state. */
Fault hbvm_survey(Survey* survey, Stepper* stepper, sunrealtype spacing, sunrealtype* t);

/* Whether f is defined at the output for t, which the trial state holds. */
Fault hbvm_survey_output(Stepper* stepper, sunrealtype t);

#endif
