// A user's C++ program: a pendulum released from the horizontal, with adaptive steps.
// Fails unless it reaches the other side after half a period, with its energy conserved.

#include <cmath>
#include <hbvm/hbvmstep.h>
#include <iostream>
#include <memory>
#include <nvector/nvector_serial.h>
#include <sundials/sundials_context.hpp>

int main()
{
  const sunrealtype right_angle = std::acos(0.0);
  const sunrealtype half_period =
      std::pow(std::tgamma(0.25), 2) / std::sqrt(8 * right_angle);

  const sundials::Context sunctx;
  const std::unique_ptr<_generic_N_Vector, void (*)(N_Vector)> y(N_VNew_Serial(2, sunctx),
                                                                 N_VDestroy);
  sunrealtype* qp = N_VGetArrayPointer(y.get());
  qp[0] = right_angle;
  qp[1] = 0.0;

  const ARKRhsFn gravity = [](sunrealtype, N_Vector q, N_Vector out, void*) {
    NV_Ith_S(out, 0) = -std::sin(NV_Ith_S(q, 0));
    return 0;
  };
  void* mem = HBVMStepCreateSeparable(gravity, 0.0, y.get(), sunctx);
  sunrealtype t = 0.0;
  const bool ran =
      HBVMStepSStolerances(mem, 1e-10, 1e-10) == ARK_SUCCESS &&
      HBVMStepEvolve(mem, half_period, y.get(), &t, ARK_NORMAL) == ARK_SUCCESS;
  HBVMStepFree(&mem);

  const sunrealtype energy = qp[1] * qp[1] / 2 - std::cos(qp[0]);
  std::cout << "version " << HBVMStepGetVersion() << "\nq = " << qp[0]
            << ", H = " << energy << '\n';
  const bool arrived = std::abs(qp[0] + right_angle) < 1e-7 && std::abs(qp[1]) < 1e-7;
  return ran && arrived && std::abs(energy) < 1e-13 ? 0 : 1;
}
