/* Tables, CSV files and plots. Files go to the current directory. */

#ifndef COMPARE_REPORT_H
#define COMPARE_REPORT_H

#include "contest.h"

/* A row's time over another's, or the bound on that if it found nothing; NaN if unknown.
 */
double time_ratio(const Row* row, const Row* ours);
/* A remark for an HBVM whose dH is not below ROUND_OFF_ENERGY; else empty. */
const char* energy_mark(const Trial* trial);

/* Names the library, the SUNDIALS build, the compiler and the processor. */
void report_header(void);
void report_contest(const Contest* contest);
/* Each peer's time over HBVM's, untuned and at its best. */
void report_ratios(const Contest* contests, int count);
/* The calls, ratios and dH of each row that has an aim, beside it. */
void report_aims(const Contest* contests, int count);
/* Writes every row. One that found nothing has an empty configuration. */
bool report_csv(const char* path, const Contest* contests, int count);
/* Writes CASE-work.csv and CASE-energy.csv, and draws each as a PNG if there is a
 * gnuplot. */
bool report_plots(const Contest* contest);

#endif
