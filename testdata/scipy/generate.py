#!/usr/bin/python3
"""Write dsp.json beside this file: SciPy's results on a made-up signal, for the tests of internal/numeric/dsp."""

import json
from pathlib import Path

import numpy as np
from scipy import interpolate, signal

rng = np.random.RandomState(1)
x = np.round(rng.normal(size=(120, 5)).cumsum(axis=0) + 9.8, 3)
times = np.round(np.cumsum(rng.uniform(0.01, 0.03, len(x))), 4)


def high_pass(order, cutoff, rate):
    return signal.butter(order, cutoff, "highpass", fs=rate, output="sos")


def resample(rate, target):
    y = x
    if rate > 1.1 * target:
        sos = signal.butter(8, 0.45 * target, fs=rate, output="sos")
        y = signal.sosfiltfilt(sos, x, axis=0, padtype="even", padlen=min(round(rate), len(x) - 1))
    grid = np.arange(np.ceil(len(x) * target / rate - 1e-6)) / target
    return interpolate.make_interp_spline(np.arange(len(x)) / rate, y, k=3)(grid)


results = {
    "high-pass, mirrored": signal.sosfiltfilt(high_pass(3, 0.3, 20), x, axis=0, padtype="even", padlen=len(x) - 1),
    "high-pass, odd": signal.sosfiltfilt(high_pass(3, 0.3, 50), x, axis=0),
    "low-pass": signal.sosfiltfilt(signal.butter(5, 20, fs=50, output="sos"), x, axis=0, padtype="even", padlen=30),
    "50 to 20": resample(50, 20),
    "100 to 20": resample(100, 20),
    "126.3 to 100": resample(126.3, 100),
    "20 to 25": resample(20, 25),
    "uneven": interpolate.make_interp_spline(times, x, k=3)(np.arange(52) / 20),
    "polyphase 2/5": signal.resample_poly(x, 2, 5, axis=0, padtype="mean"),
    "polyphase 1/5": signal.resample_poly(x, 1, 5, axis=0, padtype="mean"),
    "polyphase 3/2": signal.resample_poly(x[:31], 3, 2, axis=0, padtype="mean"),
}
document = {
    "Input": x.T.tolist(),
    "Times": times.tolist(),
    "Results": {name: np.round(y.T, 11).tolist() for name, y in results.items()},
}
Path(__file__).with_name("dsp.json").write_text(json.dumps(document, separators=(",", ":")) + "\n")
