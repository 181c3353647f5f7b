/* The time and the peak memory of a job. */

#ifndef HBVM_COST_H
#define HBVM_COST_H

enum
{
  COST_REPEATS = 3
};

typedef struct
{
  double seconds, mebibytes;
  long int sweeps, setups;
} Cost;

/* The most memory that this process has held so far. */
double cost_peak_mebibytes(void);
/* Calls run(job) COST_REPEATS times, each in a process of its own, since peak memory
 * never falls. The time is the median. Prints a row of the table. */
Cost cost_measure(Cost (*run)(const void* job), const void* job, const char* name,
                  long int size);
void cost_print_header(const char* first_column);
/* Prints large over small. */
void cost_print_growth(const char* name, Cost small, Cost large);

#endif
