"""Writes features.json: a made-up window, and what NumPy and SciPy give for each set of features."""
import itertools
import json
import pathlib

import numpy as np
from scipy import signal, stats

PERCENTS = 10, 25, 75, 90


def sensors(w):
    return w.reshape(-1, 3, w.shape[1])


def corr(a, b):
    return np.corrcoef(a, b)[0, 1]


def peak_steps(x):
    tops = 1 + np.flatnonzero((x[1:-1] > x[:-2]) & (x[1:-1] >= x[2:]))
    for tenths in range(1, 11):
        peaks = tops[10 * (x.max() - x[tops]) <= tenths * np.ptp(x)]
        if len(peaks) >= 3:
            return np.diff(peaks).mean()
    return 0


def kwapisz(w, rate):
    for x in w:
        yield from (x.mean(), x.std(), abs(x - x.mean()).mean(), peak_steps(x))
        yield from np.bincount(np.minimum(10 * (x - x.min()) / np.ptp(x), 9).astype(int), minlength=10) / len(x)
    yield from np.linalg.norm(sensors(w), axis=1).mean(1)


def kim(w, rate):
    yield from w.mean(1)
    for x, y, z in sensors(w):
        yield from (corr(x, y), corr(y, z), corr(z, x))


def harth(w, rate):
    sizes = np.linalg.norm(sensors(w), axis=1)
    raw = np.vstack([w, sizes])
    gravity = signal.sosfiltfilt(signal.butter(4, 1, fs=rate, output="sos"), raw, padtype="even", padlen=w.shape[1] - 1)
    for g, m in zip(gravity, raw - gravity):
        yield from (g.mean(), np.median(g), g.std(), g.std() / g.mean(), *np.percentile(g, [25, 75, 0, 100]))
        s, hertz = abs(np.fft.rfft(m)), np.fft.rfftfreq(len(m), 1 / rate)
        yield from (stats.skew(m), stats.kurtosis(m), m @ m, s.mean(), s.std(), hertz[s.argmax()], s.max(), hertz @ s / s.sum(), s @ s)
    for group in w, sizes:
        yield from (corr(a, b) for a, b in itertools.combinations(group, 2))
    yield from ((a.mean() + b.mean()) / 2 for a in gravity[:3] for b in gravity[3:6])


def reallife(w, rate):
    for x in w:
        yield from (x.mean(), x.var(), stats.median_abs_deviation(x), x.max(), x.min(), stats.iqr(x))


def siirtola(w, rate):
    for x in w:
        yield from (x.std(), x.min(), x.max(), np.median(x))
        for level in np.percentile(x, PERCENTS):
            yield level
            for side in x > level, x < level:
                yield from (x[side].sum(), (x[side] ** 2).sum(), (side[1:] & ~side[:-1]).sum())


def shape(x):
    slope = np.diff(x)
    yield from (stats.skew(x), stats.kurtosis(x), slope.std() / x.std(), stats.skew(slope), stats.kurtosis(slope))
    yield from (np.percentile(x, [0, 25, 50, 75, 100]) - x.mean()) / x.std()


def power(*signals):
    p = sum(abs(np.fft.rfft(x)[1:]) ** 2 for x in signals)
    p, k = p / p.sum(), np.arange(len(p))
    yield from (*np.bincount(k * 10 // len(p), p, 10), (k + 1) @ p, -p @ np.log(p + 1e-12), p.argmax() + 1, p.max())


def invariant(w, rate):
    first = None
    for x in sensors(w - w.mean(1, keepdims=True)):
        axes = np.linalg.eigh(x @ x.T)[1].T[::-1]
        axes = axes * np.sign(stats.skew(axes @ x, 1))[:, None]
        along, size, total = axes @ x, np.linalg.norm(x, axis=0), x.var(1).sum()
        yield total
        for a in along:
            yield from (a.var(), a.var() / total, *shape(a))
        yield from (*power(*x), *power(along[0]), size.std() / size.mean(), *shape(size), *power(size))
        yield from ((x[:, lag:] * x[:, :-lag]).mean(1).sum() / total for lag in range(1, min(x.shape[1] // 2, 30) + 1))
        if first is None:
            first = axes, along[0], size, total
            continue
        yield total / first[3]
        for axis, a in zip(first[0], along):
            yield from ((axis @ x).var() / total, abs(corr(first[1], a)))
        yield from (corr(size, first[2]), corr(size, first[1]))


def frequency(w, rate):
    return abs(np.fft.fft(w)).ravel()


SETS = {f.__name__: f for f in (frequency, invariant, kwapisz, kim, harth, reallife, siirtola)}

if __name__ == "__main__":
    time, channel = np.arange(50) / 50, np.arange(6)[:, None]
    noise = np.random.default_rng(1).exponential(0.3, (6, 50))
    window = np.round(1024 * (channel / 3 - 1 + np.sin(7 * (channel + 1) * time) + noise)) / 1024
    lists = {"time": window.ravel()} | {name: f(window, 50) for name, f in SETS.items()}
    lines = [f'"{name}": {json.dumps([float(f"{v:.11g}") for v in values])}' for name, values in lists.items()]
    pathlib.Path(__file__).with_name("features.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
