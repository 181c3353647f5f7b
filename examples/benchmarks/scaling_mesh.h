/* The part of the benchmark `scaling` that has a mass matrix. */

#ifndef HBVM_SCALING_MESH_H
#define HBVM_SCALING_MESH_H

/* Prints the table for meshes of about so many nodes and of ten times as many. */
void scale_membrane(long int nodes);

#endif
