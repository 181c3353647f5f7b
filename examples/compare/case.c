#include "case.h"

bool is_aim(const Aim* aim)
{
  bool any = aim->calls > 0;
  for (int i = 0; i < FAMILIES; i++) { any = any || aim->ratio[i] > 0; }
  return any;
}

bool has_aims(const Case* c)
{
  bool any = false;
  for (int i = 0; i < ROWS; i++) { any = any || is_aim(&c->aim[i]); }
  return any;
}

bool has_aim_against(const Case* c, FamilyId peer)
{
  bool any = false;
  for (int i = 0; i < ROWS; i++) { any = any || c->aim[i].ratio[peer] > 0; }
  return any;
}
