"""Where the expected constants of the tests come from. None of them was computed by hgosc.

A constant that no comment explains in its own test must stand here; tests/docs checks that.
    python3 tests/known_values.py     recomputes those under check(), with SciPy alone
Those under given() are only recorded, with their source.
"""
import sys

import numpy as np
from numpy import arcsin, arctan, cos, exp, pi, sign, sin, sqrt
from scipy import integrate, optimize, special

failures = 0


def check(what, expected, found, tolerance=1e-9):
    global failures
    expected = np.atleast_1d(expected)
    error = np.max(np.abs(np.ravel(found) - expected)) / np.max(np.abs(expected))
    failures += not error <= tolerance
    print(f"{'ok' if error <= tolerance else 'not ok'} - {what}: {error:.0e}")


def given(what, source, *values):
    print(f"given - {what}: {len(values)} from {source}")


def run(rates, start, end, begin=0, **options):
    options = {"method": "DOP853", "rtol": 1e-13, "atol": 1e-15, **options}
    return integrate.solve_ivp(rates, [begin, end], np.array(start, float), **options)


def last(rates, start, end, **options):
    return run(rates, start, end, **options).y[:, -1]


def oscillator(acceleration):
    return lambda t, y: [y[1], acceleration(y[0], y[1], t)]


def zero_of(entry, direction, terminal=False):
    def event(t, y):
        return y[entry]

    event.direction, event.terminal = direction, terminal
    return event


def largest(rates, start, end):
    return np.max(run(rates, start, end, events=zero_of(1, 0)).y_events[0][:, 0])


def half_swing(acceleration, x):
    """The time and the place of the next turning point."""
    done = run(oscillator(acceleration), [x, 0], 1e3, events=zero_of(1, sign(x), True))
    return done.t[-1], done.y[0, -1]


def frequency(force, amplitude=1):
    return pi / half_swing(lambda x, v, t: -force(x, v), amplitude)[0]


def van_der_pol(mu):
    x = 2
    for _ in range(24 if mu < 5 else 3):
        time, x = half_swing(lambda x, v, t: mu * (1 - x * x) * v - x, x)
    return abs(x), pi / time


def monodromy(acceleration, slopes, start, period):
    """The state after a period and its derivative, by the variational equations."""

    def rates(t, y):
        jacobian = np.array([[0, 1], slopes(y[0], t)])
        return [y[1], acceleration(y[0], y[1], t), *(jacobian @ y[2:].reshape(2, 2)).ravel()]

    end = last(rates, [*start, 1, 0, 0, 1], period, rtol=1e-12, atol=1e-13)
    return end[:2], end[2:].reshape(2, 2)


def closed_forms():
    speed = sqrt(1 + 2 * 9.8)
    first = (1 + speed) / 9.8
    check("a ball thrown up at 1, e = 0.5", [0.5651757435881721, 1.491445598111455],
          [first, first + 2 * speed / 9.8], 1e-15)
    check("a ball thrown up at 10, e = 0.9", [2.040816326530612, 20.40816326530612],
          [20 / 9.8, 200 / 9.8], 1e-15)
    check("sin t meets 1 - 1e-10", 1.5707821847, arcsin(1 - 1e-10))
    check("a pulled block sticks again", 0.9129413710791838,
          0.73575 + (2 * pi - 2 * arctan(20 * 9.81 / 4000 / 0.01)) / 20, 1e-15)
    caught = sqrt(3) - 1
    check("x'' + sign(x + v) at t = 5", 0.01025638797325747, caught * exp(caught - 5), 1e-14)
    cycle = pi / sqrt(1100 - 0.0025) + pi / sqrt(100 - 0.0025)
    check("a damped bilinear cycle", [0.408885882572859, 0.9797632735212479],
          [cycle, exp(-0.05 * cycle)], 1e-15)
    check("a ball leaves its table", 0.5776319692846638, np.arccos(0.8 * pi / 3), 1e-15)
    check("x'' + sign(x)", 1.110720734539592, pi / sqrt(8), 1e-15)
    check("heaviside", 1.3441311543, 2 / (1 + 1 / sqrt(4.2)))
    for power, omega in [(2, 0.9146813565019625), (1 / 3, 1.070450514037616),
                         (3, 0.847213084793979)]:
        quarter = special.beta(1 / (power + 1), 0.5) / sqrt(2 * (power + 1))
        check(f"a spring of the power {power:.3g}", omega, pi / 2 / quarter, 2e-15)
    check("inverse_modulus", 1.390055493411646,
          pi / ((2 / 3) ** (1 / 3) * special.beta(1 / 2, 2 / 3)), 2e-15)
    for a, omega in [(1, 1.317776064965527), (10, 8.53358618899868)]:
        check("Duffing", omega,
              pi * sqrt(1 + a * a) / 2 / special.ellipk(a * a / (2 + 2 * a * a)), 2e-15)
    check("a pendulum from 3", 0.3889183246903108, pi / 2 / special.ellipk(sin(1.5) ** 2), 1e-14)
    check("a linear orbit grazes a stop", 1.2185743580, sqrt(np.max(np.roots([1, -1.99, 0.75]))))
    check("Mathieu's edges at q = 1",
          [-0.455138604107, -0.110248816992, 1.859108072514, 3.917024772998, 4.371300982735],
          [f(k, 1) for k in range(3) for f in (special.mathieu_b, special.mathieu_a)][1:], 1e-12)

    def meissner(a):
        p, q = sqrt(a + 0.3 + 0j), sqrt(a - 0.3 + 0j)
        trace = 2 * cos(pi * p) * cos(pi * q) - (p / q + q / p) * sin(pi * p) * sin(pi * q)
        return abs(trace) - 2

    edges = [-0.069494816244, 0.042133912154, 0.418551255763, 0.977644795257, 1.062913477077]
    check("Meissner's edges", edges, [optimize.newton(meissner, a) for a in edges], 1e-12)


def free_motions():
    check("x + x |x|", 1.357698577736286, frequency(lambda x, v: x + x * abs(x)), 1e-11)
    check("x^3 / (1 + x^2)", 0.6367803247919577, frequency(lambda x, v: x**3 / (1 + x * x)), 1e-12)
    check("(1 + v^2) x", 1.136775488430541, frequency(lambda x, v: (1 + v * v) * x), 1e-12)
    check("modulus", [1.342626424350491, 1.679956565172602],
          [frequency(lambda x, v: x + e * x * abs(v)) for e in (1.6, 3.2)], 1e-12)
    x, omega = van_der_pol(1)
    check("van der Pol, mu = 1", [2.008619860874843, 0.942955847441610, 6.6632868593231],
          [x, omega, 2 * pi / omega], 1e-12)
    check("mu = 10", [2.014285360926405, 0.3293355485716004], van_der_pol(10), 1e-12)
    check("mu = 30", 0.124311971374, van_der_pol(30)[1], 1e-11)

    def fall(y):
        return run(oscillator(lambda x, v, t: -7.3575 * sin(0.25 - x)), y, 9,
                   events=zero_of(0, -1, True), first_step=1e-9)

    done = fall([0.2, 0])
    times = [done.t[-1]]
    for _ in range(130):
        done = fall([1e-300, -0.9 * done.y[1, -1]])
        times.append(times[-1] + done.t[-1])
    check("a rocking block", [0.845748046216, 1.869253250873, 2.669721858642, 8.401264928883],
          [*times[:3], times[-1] + 9 * done.t[-1]], 1e-11)
    far = last(lambda t, f: [f[1], f[2], -f[0] * f[2] / 2], [0, 0, 1], 20)
    check("Blasius", 0.3320573362152, far[1] ** -1.5, 1e-12)


def transients():
    def bouc_wen(t, y):
        x, v, z = y
        return [v, sin(t) - 0.1 * v - 0.1 * x - 0.9 * z, v - 0.5 * abs(v) * z - 0.5 * v * abs(z)]

    check("Bouc-Wen at t = 20", [-1.790158516403, 0.377973323704, -0.892534936687],
          last(bouc_wen, [0, 0, 0], 20))
    start = [-1.077666474801, -1.415824104865, -0.858638960959]
    check("its orbit", start, last(bouc_wen, start, 2 * pi))

    def car(t, y):
        strut = 5700 * (y[0] - y[2]) + 1000 * (y[1] - y[3])
        return [y[1], -strut / 466.5, y[3], (strut - 135000 * y[2]) / 49.8]

    check("a quarter car",
          [1.423942029060e-3, -1.419683381700e-3, 4.880404360853e-5, -1.566403495846e-4],
          last(car, [0.01, 0, 0, 0], 2, atol=1e-18), 1e-11)
    y = [0, 0]
    for load, time in [(1, 0.3), (0, 0.7)] * 20:
        y = last(oscillator(lambda x, v, t: (load - 12 * v - 145 * x) / 36), y, time)
    check("pulses", [0.001910954179, -0.003036579170], y)

    def table(t):
        return np.interp(t, [0, 0.5, 1, 1.2, 3, 10], [0, 2, -1, 0.5, 0, 0])

    def jenkins(load, stiffness, limit):
        def rates(t, y):
            slips = abs(y[2]) >= limit and y[2] * y[1] > 0
            return [y[1], load(y[0], y[1], t) - y[2], 0 if slips else stiffness * y[1]]

        return rates

    rates = oscillator(lambda x, v, t: table(t) - 0.1 * v - 4 * x)
    check("a tabled load", [0.022016119085, 0.259036255133, 0.351298036804],
          [*last(rates, [0, 0], 10), largest(rates, [0, 0], 10)])
    rates = jenkins(lambda x, v, t: table(t) - 0.1 * v, 4, 0.6)
    check("on a slider", [0.294872472756, -0.047724090374, -0.335459039561, 0.528737232646],
          [*last(rates, [0, 0, 0], 10), largest(rates, [0, 0, 0], 10)])
    rates = jenkins(lambda x, v, t: 0.8 * cos(1.2 * t) - 0.05 * v - x, 3, 0.5)
    check("a forced slider", [-1.677790586942, -0.213506830044], last(rates, [0, 0, 0], 20)[:2])
    start = [-0.840786967152, 1.549567488463, 0.5]
    check("its orbit", [*start, 1.586366149142],
          [*last(rates, start, 2 * pi / 1.2), largest(rates, start, 2 * pi / 1.2)])
    rates = oscillator(lambda x, v, t: 0.5 * cos(1.3 * t) - 0.2 * v - x - 3.2 * max(x, 0))
    check("a forced bilinear spring",
          [0.689728846822, 0.650168784121, 1.051864512028, -0.502671308779],
          [last(rates, [1, 0], 5), last(rates, [1, 0], 30)])
    rates = oscillator(lambda u, v, t: 100 * max(u, 0) - 40 * sin(2 * pi * t) - 5)
    shot = run(rates, [0, 2.2496965645759], 1, dense_output=True).sol
    check("a string lifts off", [0.30108889517094, 0, 0], shot([0.25, 0.42397628301904, 1])[0])

    def beam(t, u):
        return [*u[1:], 1000 * sin(2 * pi * t) + 100 - 2000 * max(u[0], 0)]

    slope, shear = optimize.fsolve(lambda s: last(beam, [0, s[0], 0, s[1]], 1)[::2], [1.9, -90])
    shot = run(beam, [0, slope, 0, shear], 1, dense_output=True).sol
    check("a beam lifts off", [1.924929593547, -0.7380937753323, 0],
          [slope, *shot([0.75, 0.3990513070375])[0]])


def orbits():
    def stop(W):
        return (lambda x, v, t: 0.5 * cos(W * t) - 0.1 * v - x - 4 * max(x - 1, 0),
                lambda x, t: [-1 - 4 * (x > 1), -0.1])

    for W, *row in [(1, 1.3493003, 0.84176505, 1.4833455514, 0.730403),
                    (1.25, 0.18018934, 4.24679591, 2.6834972735, 0.777768),
                    (1.25, -1.48283953, 0.58709659, 1.3480262316, 1.483202),
                    (1.25, -0.84705882, 0.23529412, 0.8677218313, 0.777768)]:
        end, matrix = monodromy(*stop(W), row[:2], 2 * pi / W)
        top = largest(oscillator(stop(W)[0]), row[:2], 2 * pi / W)
        check("an orbit against a stop", row[:3], [*end, top], 1e-7)
        check("its multiplier", row[3], max(abs(np.linalg.eigvals(matrix))), 1e-6)

    def bifurcation(system, period, multiplier, guess):
        def equations(z):
            end, matrix = monodromy(*system(z[2]), z[:2], period(z[2]))
            return [*(end - z[:2]), np.linalg.det(matrix - multiplier * np.eye(2))]

        return optimize.root(equations, guess, method="lm").x[2]

    check("its upper fold", 1.299294168890,
          bifurcation(stop, lambda W: 2 * pi / W, 1, [-2.9, 2.6, 1.299]))

    def wells(F):
        return (lambda x, v, t: F * cos(1.2 * t) - 0.3 * v + x - x**3,
                lambda x, t: [1 - 3 * x * x, -0.3])

    def section(F, skipped, count):
        times = np.arange(skipped, skipped + count) * 2 * pi / 1.2
        return run(oscillator(wells(F)[0]), [1, 0], times[-1], t_eval=times).y

    check("a twin well once a period", [0.568388965218, 0.245749741919, 0.586298081711],
          [*section(0.2, 50, 1)[0], *np.sort(section(0.28, 90, 2)[0])])
    for cycles, F in [(1, 0.265581786056), (2, 0.286693157824), (4, 0.291089908772)]:
        guess = [*section(F - 0.003 / cycles**2, 24, 1)[:, 0], F]
        check("its flip", F, bifurcation(wells, lambda F: cycles * 2 * pi / 1.2, -1, guess))

    def pumped(W, cubic):
        return (lambda x, v, t: -0.005 * v - (1 - 0.02 * cos(2 * W * t)) * x - cubic * x**3,
                lambda x, t: [0.02 * cos(2 * W * t) - 1, -0.005])

    def threshold(W):
        return np.linalg.det(monodromy(*pumped(W, 0), [0, 0], pi / W)[1] + np.eye(2))

    edges = [0.995660530393, 1.004320721264]
    check("parametric thresholds", edges, [optimize.newton(threshold, W) for W in edges], 1e-11)
    start = [0.103692321993, 0.027767005694]
    check("the orbit between", start, last(oscillator(pumped(1, 1)[0]), start, 2 * pi), 1e-11)

    def pair(t, y):
        springs = np.array([[1, -1], [-1, 2]]) @ (y[:2] + 0.03 * y[2:])
        return [*y[2:], -springs[0] - 100 * max(y[0] - 1, 0), 0.1 * cos(0.635 * t) - springs[1]]

    start = [0.961361602, 0.657883211, 0.316790854, 0.086001555]
    check("two masses and a stop", start, last(pair, start, 2 * pi / 0.635), 1e-8)
    rates = oscillator(lambda x, v, t: cos(2.4 * t) - 0.1 * v - x - 0.5 * x**3)
    start = [1.251832515464, 0.607046715326]
    arrival = run(rates, start, 9, events=zero_of(0, -1, True))
    speed = -0.8 * arrival.y[1, -1]
    check("an orbit with an impact", [*start, 1.668534722320],
          [*last(rates, [0, speed], 2 * pi / 2.4, begin=arrival.t[-1]), speed], 1e-11)


def recorded():
    given("first-order HG", "Tables 1 and 2 of Desai and Marathe",
          1.63719, 0.36174, 0.07434, 5.17727, 0.03617, 0.03365, 1.34203, 0.85251, 0.00140, 1.66725,
          0.76351, 0.02312, 1.28342, 1.73908, 0.44176, 1.61700, 3.36354, 1.58521, 3.17042, 6.47159,
          12.94318, 25.88637, 8.18598e8)
    source = "the paper's equations, solved apart from hgosc to more digits"
    given("omega, h1 and h2", source,
          1.6371978051, 0.3617488106, 0.0743479, 5.1772740444, 0.0361748811, 0.0336582,
          1.3420305952, 0.8525114937, 0.00140475, 1.6672520009, 0.7635105085, 0.0231266,
          1.2834214062, 1.7390847130, 0.441768, 1.6170096455, 1.1452468751, 0.8762266979, 0.2202257,
          1.3371095540, 0.7046510187, 1.1881160, 1.5448565890, 0.4913974012, 3.3740359)
    given("other switching points; third-order HAM", source,
          1.3496746355, 1.3371989052, 1.0969469737546867)
    given("the impact pendulum", source, 1.7304026910, 1.1558003292, 1.6704649793)

    source = "computations apart from hgosc, in extended precision or by exact pieces"
    given("the lower fold against a stop", source, 1.2168700)
    given("Duffing's loop of period 3", source,
          3.205566885310, 6.007239330839, 0.694489309, 0.433662195, 0.611363795)
    given("the flip of an impact oscillator", source, 2.6533477278553)
    given("an orbit that sticks", source, 0.982494562047, 0.013142299144, 5.845616653179)
    given("LuGre friction", source, 1.90883919923, 1.18167954559e-5, 0.1076411848101,
          0.6974975698657)
    given("a buck converter", source,
          0.591571935915, 11.969511538815, 24.516572828563, 20.256305715708)
    given("the damped mode of dry friction", source,
          0.997966183887, 0.063875466233, 0.999774751017, 0.021228523826)
    given("balances of a cantilever and of a plate", source,
          2.509539854, 2.5094946, 0.398364903, 0.398184349, 0.398184396, 1.44304090e-3)
    given("a slider under a varying normal force", source,
          2.22415235, 0.49508929, 2.05191691, 0.34382136)


if __name__ == "__main__":
    for group in (closed_forms, free_motions, transients, orbits, recorded):
        group()
    sys.exit(failures > 0)
