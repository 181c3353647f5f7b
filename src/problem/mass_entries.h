/* For mass.c alone. */

#ifndef HBVM_MASS_ENTRIES_H
#define HBVM_MASS_ENTRIES_H

#include "problem/mass.h"

/* Takes the entries from a matrix that spans the vectors, and checks them. */
Fault hbvm_mass_read_entries(MassMatrix* mass);

#endif
