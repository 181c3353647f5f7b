/* Linear finite elements on the L-shaped domain: [-1,1]^2 without the quadrant x > 0,
 * y < 0. A uniform grid of spacing 1/n is mapped by x -> x max(|x|, |y|), which grades it
 * towards the re-entrant corner. The unknowns are the interior nodes. */

#ifndef HBVM_PROBLEMS_MESH_H
#define HBVM_PROBLEMS_MESH_H

#include <sundials/sundials_types.h>

enum
{
  MESH_BOUNDARY = -1, /* in place of the index of a node on the boundary */
  MESH_ROW = 7        /* an interior node and its six neighbours */
};

typedef struct
{
  sunindextype node[3];
  sunrealtype area;
  sunrealtype weight[3]; /* -(grad phi_a, grad phi_b) for the edge ab opposite a node */
} Triangle;

typedef struct
{
  sunrealtype x, y;
  int count;
  sunindextype column[MESH_ROW]; /* of the node's row in a matrix, ascending */
} Node;

typedef struct
{
  sunindextype node_count, triangle_count;
  Node* nodes;
  Triangle* triangles;
} Mesh;

/* The number of interior nodes, for n >= 2. */
sunindextype mesh_size(sunindextype n);
/* Both arrays are NULL if memory runs out. */
Mesh mesh_create(sunindextype n);
/* The place of a column in a node's row, or that at which it belongs. */
int mesh_place(const Node* node, sunindextype column);

#endif
