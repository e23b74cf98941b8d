"""The woodpecker by Siconos (Moreau-Jean time stepping). Prints step,seconds,height at t = 1.2."""
import sys
import time

import numpy as np
import siconos.kernel as sk

M = np.array([[4.8e-3, 4.5e-5, 6.75e-5], [4.5e-5, 4.55e-7, 6.75e-7], [6.75e-5, 6.75e-7, 1.7125e-6]])
K = 0.0056 * np.array([[0.0, 0, 0], [0, 1, -1], [0, -1, 1]])
CONTACTS = [([0, 0, -0.02], [1, 0.01, -0.0051], 0.0024, 0.5),
            ([0, 0.0058, 0], [1, 0.0031, 0], 0.0006, 0.0),
            ([0, -0.0058, 0], [1, 0.0031, 0], 0.0006, 0.0)]


def run(step):
    toy = sk.LagrangianLinearTIDS([0, -0.1034, -0.2788], [-0.3411, 0, -7.4583], M)
    toy.setKPtr(K)
    toy.setFExtPtr(-9.81 * M[:, 0])
    system = sk.NonSmoothDynamicalSystem(0, 1.2)
    system.insertDynamicalSystem(toy)
    for normal, tangent, gap, restitution in CONTACTS:
        law = sk.NewtonImpactFrictionNSL(restitution, 0.0, 0.3, 2)
        relation = sk.LagrangianLinearTIR(np.array([normal, tangent], dtype=float), [gap, 0.0])
        system.link(sk.Interaction(law, relation), toy)
    stepper = sk.TimeStepping(system, sk.TimeDiscretisation(0, step), sk.MoreauJeanOSI(0.5),
                              sk.FrictionContact(2))
    start = time.perf_counter()
    stepper.run()  # the loop is Siconos's own, and nothing is stored
    return time.perf_counter() - start, toy.q()[0]


for argument in sys.argv[1:]:
    print("step,%s,%.6g,%.15g" % (argument, *run(float(argument))), flush=True)
