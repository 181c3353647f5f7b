#include "mesh.h"
#include <math.h>
#include <stdlib.h>

sunindextype mesh_size(sunindextype n) { return (3 * n - 1) * (n - 1); }

/* Grid point (i,j), with both in [-n,n]. The interior ones are numbered row by row. */
static sunindextype node_index(sunindextype n, sunindextype i, sunindextype j)
{
  if (i == -n || i == n || j == -n || j == n || (i >= 0 && j <= 0))
  {
    return MESH_BOUNDARY;
  }
  const sunindextype row_start =
      j <= 0 ? (j + n - 1) * (n - 1) : n * (n - 1) + (j - 1) * (2 * n - 1);
  return row_start + i + n - 1;
}

int mesh_place(const Node* node, sunindextype column)
{
  int place = 0;
  while (place < node->count && node->column[place] < column) { place++; }
  return place;
}

static void connect_node(Node* node, sunindextype column)
{
  const int place = mesh_place(node, column);
  if (place < node->count && node->column[place] == column) { return; }
  for (int i = node->count++; i > place; i--) { node->column[i] = node->column[i - 1]; }
  node->column[place] = column;
}

static void add_triangle(Mesh* mesh, sunindextype n, const sunindextype i[3],
                         const sunindextype j[3])
{
  Triangle* triangle = &mesh->triangles[mesh->triangle_count++];
  sunrealtype x[3];
  sunrealtype y[3];
  for (int a = 0; a < 3; a++)
  {
    const sunrealtype scale =
        fmax(fabs((sunrealtype)i[a]), fabs((sunrealtype)j[a])) / (sunrealtype)(n * n);
    x[a] = scale * (sunrealtype)i[a];
    y[a] = scale * (sunrealtype)j[a];
    triangle->node[a] = node_index(n, i[a], j[a]);
  }
  triangle->area =
      fabs((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2;
  for (int a = 0; a < 3; a++)
  {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    triangle->weight[a] =
        ((x[b] - x[a]) * (x[c] - x[a]) + (y[b] - y[a]) * (y[c] - y[a])) /
        (4 * triangle->area);
    if (triangle->node[a] == MESH_BOUNDARY) { continue; }
    Node* node = &mesh->nodes[triangle->node[a]];
    node->x = x[a];
    node->y = y[a];
    for (int k = 0; k < 3; k++)
    {
      if (triangle->node[k] != MESH_BOUNDARY) { connect_node(node, triangle->node[k]); }
    }
  }
}

/* Cuts a cell along the diagonal that does not point at the corner, which leaves no
 * obtuse angle. */
static void add_cell(Mesh* mesh, sunindextype n, sunindextype i, sunindextype j)
{
  const sunindextype inner_i = i < 0 ? i + 1 : i;
  const sunindextype outer_i = i < 0 ? i : i + 1;
  const sunindextype inner_j = j < 0 ? j + 1 : j;
  const sunindextype outer_j = j < 0 ? j : j + 1;
  add_triangle(mesh, n, (sunindextype[]){inner_i, outer_i, inner_i},
               (sunindextype[]){inner_j, inner_j, outer_j});
  add_triangle(mesh, n, (sunindextype[]){outer_i, outer_i, inner_i},
               (sunindextype[]){outer_j, inner_j, outer_j});
}

Mesh mesh_create(sunindextype n)
{
  Mesh mesh = {.node_count = mesh_size(n),
               .nodes = calloc((size_t)mesh_size(n), sizeof(Node)),
               .triangles = calloc(6 * (size_t)n * (size_t)n, sizeof(Triangle))};
  if (mesh.nodes == NULL || mesh.triangles == NULL)
  {
    free(mesh.nodes);
    free(mesh.triangles);
    return (Mesh){0};
  }
  for (sunindextype j = -n; j < n; j++)
  {
    for (sunindextype i = -n; i < (j < 0 ? 0 : n); i++) { add_cell(&mesh, n, i, j); }
  }
  return mesh;
}
