"""Times AUTO-07p on the folds of x'' + 0.1 x' + x + x^3 = F cos(W t), for W up to 2 and F up to 0.4.

Run it with auto-07p in a folder with a copy of peer_auto.f90. For each mesh it prints a line
"result", the intervals, the seconds of the runs that lead to the start, those of the curve, and W and F
at some of its points. The times are of AUTO's own processes, without compiling and Python.
"""
import os
import resource

os.environ["OMP_NUM_THREADS"] = "1"


def timed(*start, **constants):
    """A run, and the processor time of the processes that it started."""
    def spent():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime
    before = spent()
    result = run(*start, **constants)  # AUTO provides this name.
    return result, spent() - before


def follow(intervals):
    first, time1 = timed(e="peer_auto", NDIM=4, IPS=2, IRS=0, ILP=0, ICP=[2, 11], NTST=intervals,
                         NCOL=4, IAD=3, ISP=0, ISW=1, JAC=1, NMX=2000, NPR=2000, IID=0, EPSL=1e-7,
                         EPSU=1e-7, EPSS=1e-5, DS=0.05, DSMIN=1e-6, DSMAX=0.2, THL={}, STOP=[],
                         UZSTOP={2: 0.39})
    second, time2 = timed(first("UZ1"), ICP=[1, 11], ILP=1, UZSTOP={1: 2.1}, STOP=["LP1"])
    third, time3 = timed(second("LP1"), ICP=[1, 2, 11], ISW=2, ILP=0, STOP=[])
    curve, time4 = timed(third, DS=-0.05, NPR=6, UZSTOP={2: 0.4})
    points = [(point["PAR(1)"], point["PAR(2)"]) for point in curve()]
    inner = [value for point in points if point[1] < 0.39 for value in point]
    return [intervals, time1 + time2 + time3, time4] + inner


follow(10)  # This compiles.
for mesh in (15, 30, 45, 60):
    print("result", *follow(mesh))
