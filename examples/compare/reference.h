/* The solution against which errors in q are measured. */

#ifndef COMPARE_REFERENCE_H
#define COMPARE_REFERENCE_H

#include "trial.h"

/* Returns y(t_end), of which q is valid, for the caller to free: the case's own values,
 * the exact solution, or a converged run. If check is set, a method of another family
 * must confirm that run. Says which it was in origin. NULL, with the reason there, on
 * failure. */
sunrealtype* reference_create(const Bench* bench, bool check, char origin[LABEL_SIZE]);

#endif
