"""Usage: pyrotd_rotd50.py CHECKOUT PAIR_CSV DT PERIOD...

Prints the wall and CPU seconds of pyrotd's fastest of three RotD50 calls in one process, then the spectrum.
"""
import importlib.metadata
import sys
import time

import numpy

checkout, path, dt, *periods = sys.argv[1:]
sys.path.insert(0, checkout)
importlib.metadata.version = lambda name: "0"  # a checkout that is not installed has none to look up
import pyrotd  # noqa: E402

pyrotd.processes = 1
first, second = numpy.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
frequencies = 1 / numpy.array(periods, float)
costs = []
for _ in range(3):
    wall, cpu = time.perf_counter(), time.process_time()
    spectrum = pyrotd.calc_rotated_spec_accels(float(dt), first, second, frequencies, 0.05, percentiles=[50])
    costs.append((time.perf_counter() - wall, time.process_time() - cpu))
print(*min(costs), *spectrum.spec_accel)
