"""heyoka on the long runs of bench_runs.m: peer_runs.py NAME RUNS PERIODS.

Prints the seconds for a period in its best way for many runs, those for one run, and x after three
periods from the first start. Compiling is not timed, and the tolerance is that of rounding.
"""

import math
import sys
import time
from importlib.util import find_spec
from typing import Any, Callable


def best_seconds(work: Callable[[], None]) -> float:
    rounds = []
    for _ in range(3):
        start = time.process_time()
        work()
        rounds.append(time.process_time() - start)
    return min(rounds)


def main(name: str, runs: int, periods: int) -> None:
    import heyoka as hy
    import numpy as np

    x, v = hy.make_vars("x", "v")
    force, frequency = {
        "twin well": (x - x * x * x - 0.25 * v + 0.4 * hy.cos(hy.time), 1.0),
        "pendulum": (1.15 * hy.cos(2 / 3 * hy.time) - 0.5 * v - hy.sin(x), 2 / 3),
        "stop": (0.5 * hy.cos(1.25 * hy.time) - 0.1 * v - x - hy.par[0] * (x - 1), 1.25),
        "wall": (hy.cos(2.8 * hy.time) - x, 2.8),
    }[name]
    period = 2 * math.pi / frequency
    starts = np.linspace(0.1, 1.5, runs)
    falling = hy.event_direction.negative

    def bounce(flow: Any, _: int, *lane: int) -> bool:
        flow.state[(1, *lane)] *= -0.8
        return True

    def cross(flow: Any, heading: int, *lane: int) -> bool:
        flow.pars[(0, *lane)] = 4.0 if heading > 0 else 0.0
        return True

    def new_flow(width: int) -> Any:
        event = hy.t_event if width == 1 else hy.t_event_batch
        events = {
            "wall": [event(x, callback=bounce, direction=falling)],
            "stop": [event(x - 1, callback=cross)],
        }.get(name, [])
        if width == 1:
            return hy.taylor_adaptive([(x, v), (v, force)], [0.0, 0.0], t_events=events)
        return hy.taylor_adaptive_batch([(x, v), (v, force)], np.zeros((2, width)), t_events=events)

    def follow(flow: Any, width: int, count: int, span: float) -> None:
        for first in range(0, count, width):
            flow.state[0] = starts[first] if width == 1 else starts[first : first + width]
            flow.state[1] = 0.0
            if width == 1:
                flow.time = 0.0
            else:
                flow.set_time(0.0)
            if name == "stop":
                flow.pars[0] = 4.0 * (flow.state[0] > 1)
            if name in ("stop", "wall"):
                flow.reset_cooldowns()
            flow.propagate_until(span)

    single = new_flow(1)
    one = best_seconds(lambda: follow(single, 1, 1, 10 * periods * period)) / (10 * periods)
    many = one
    for width in (4, 8, 16):
        batch = new_flow(width)
        seconds = best_seconds(lambda: follow(batch, width, runs // 2, periods * period))
        many = min(many, seconds / (runs // 2 * periods))
    follow(single, 1, 1, 3 * period)
    print(many, one, repr(float(single.state[0])))


if __name__ == "__main__" and find_spec("heyoka"):
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
