"""Reads miniSEED files with ObsPy, removes their responses and writes SAC: correct_records.py WAVEFORMS STATIONS F1,F2,F3,F4 OUT."""
import sys
from pathlib import Path

import obspy

waveforms, stations, corners, out = sys.argv[1:]
inventory = obspy.read_inventory(str(Path(stations) / "*.xml"), format="STATIONXML")
for path in sorted(Path(waveforms).glob("*/*")):
    for trace in obspy.read(str(path), format="MSEED"):
        trace.detrend("linear")
        # ObsPy's fraction is of both ends together.
        trace.remove_response(inventory, output="VEL", pre_filt=[float(f) for f in corners.split(",")], water_level=None, taper_fraction=0.1)
        trace.write(str(Path(out) / f"{trace.id}.{trace.stats.starttime.strftime('%Y%m%dT%H%M%S')}.sac"), format="SAC")
