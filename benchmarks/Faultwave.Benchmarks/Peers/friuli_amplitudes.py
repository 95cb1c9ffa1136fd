"""Measures band-filtered S amplitudes with ObsPy and SciPy, by the recipe of the Friuli reference data.

Usage: friuli_amplitudes.py FOLDER, where FOLDER holds waveforms/EVENT/, stations/ and events/.
Prints the number of traces and the wall and CPU seconds spent on them, without imports and metadata.
"""
import functools
import pathlib
import sys
import time

import numpy as np
import obspy
from obspy.geodetics import gps2dist_azimuth
from scipy import signal

FREQUENCIES_HZ = (1, 2, 3, 4, 6, 8, 10, 12)
PADDED_LENGTH = 16384


@functools.cache
def band(hz, rate):
    return np.vstack([signal.butter(8, hz / 2**0.5, "highpass", fs=rate, output="sos"),
                      signal.butter(8, hz * 2**0.5, "lowpass", fs=rate, output="sos")])


def measure(trace, inventory, event):
    origin, rate = event.preferred_origin(), trace.stats.sampling_rate
    place = inventory.get_coordinates(trace.id, origin.time)
    metres = gps2dist_azimuth(origin.latitude, origin.longitude, place["latitude"], place["longitude"])[0]
    km = np.hypot(metres, origin.depth) / 1e3
    picks = [p.time for p in event.picks if p.waveform_id.station_code == trace.stats.station and (p.phase_hint or "").startswith("S")]
    start = (picks[0] if picks else origin.time + km / 3.3) - 0.5

    def between(first, last):
        return slice(*(int((t - trace.stats.starttime) * rate) for t in (first, last)))

    trace.detrend("linear")
    trace.remove_response(inventory, output="VEL", pre_filt=(0.1, 0.2, 35, 45), water_level=None, taper_fraction=0.05)
    bins = np.fft.rfftfreq(PADDED_LENGTH, 1 / rate)
    for hz in FREQUENCIES_HZ:
        filtered = signal.sosfilt(band(hz, rate), trace.data)
        window = filtered[between(start, start + 10 + 0.2 * km)]
        energy = np.cumsum(window**2)
        first, last = np.searchsorted(energy, (0.05 * energy[-1], 0.75 * energy[-1]))
        strong = window[first:last + 1]
        spectrum = np.abs(np.fft.rfft(strong, PADDED_LENGTH))[(bins >= hz / 2**0.5) & (bins <= hz * 2**0.5)] / rate
        noise = filtered[between(origin.time - 30, origin.time - 5)]
        yield np.abs(window).max(), np.mean(spectrum**2)**0.5, (last - first) / rate, (np.mean(strong**2) / np.mean(noise**2))**0.5


def main(folder):
    inventory = obspy.read_inventory(str(folder / "stations" / "*"))
    events = {str(int(path.stem)): obspy.read_events(str(path))[0] for path in (folder / "events").iterdir()}
    began, cpu = time.perf_counter(), time.process_time()
    with np.errstate(all="ignore"):
        table = [list(measure(obspy.read(str(path), format="MSEED")[0], inventory, events[path.parent.name]))
                 for path in sorted(folder.glob("waveforms/*/*"))]
    print(len(table), time.perf_counter() - began, time.process_time() - cpu)


main(pathlib.Path(sys.argv[1]))
