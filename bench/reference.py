"""Stertor's high-pass filter and frame features, as a researcher would write them.

Usage: reference.py FFMPEG VIDEO LOUDNESS.f32

It goes through the night five minutes at a time, in single precision. It finds no episodes and
stores no sound, so it does less than an import.
"""

import subprocess
import sys

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, signal

RATE_HZ = 16_000
FRAME, HOP, ENVELOPE_STEP = 800, 400, 32
BLOCK = 300 * RATE_HZ
EDGES_HZ = [80, 180, 300, 440, 620, 860, 1180, 1600, 2200, 3000, 4000, 5400, 7200]
EDGE_BINS = np.array(EDGES_HZ) * FRAME // RATE_HZ

TAPS = signal.remez(1001, [0, 60, 100, RATE_HZ / 2], [0, 1], fs=RATE_HZ).astype(np.float32)
WINDOW = signal.get_window("hann", FRAME).astype(np.float32)
POWER_SCALE = np.float32(2 / (FRAME * np.sum(WINDOW**2)))


def filtered_blocks(ffmpeg, video):
    output = ["-vn", "-ac", "1", "-ar", str(RATE_HZ), "-f", "s16le", "-"]
    command = [ffmpeg, "-v", "error", "-nostdin", "-i", video, *output]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as decoder:
        history = np.zeros(len(TAPS) // 2, np.float32)
        while pcm := decoder.stdout.read(2 * BLOCK):
            samples = np.concatenate([history, np.frombuffer(pcm, "<i2") / np.float32(32768)])
            yield signal.oaconvolve(samples, TAPS, mode="valid")
            history = samples[1 - len(TAPS) :]


def in_bands(values):
    return POWER_SCALE * np.add.reduceat(values, EDGE_BINS, axis=1)[:, :-1]


def features(blocks):
    pending = np.zeros(HOP // 2, np.float32)
    previous = np.zeros((1, FRAME // 2 + 1), np.float32)
    for block in blocks:
        pending = np.concatenate([pending, block])
        if len(pending) < FRAME:
            continue
        frames = sliding_window_view(pending, FRAME)[::HOP]
        magnitudes = np.abs(fft.rfft(frames * WINDOW))
        flux = np.diff(magnitudes, axis=0, prepend=previous) ** 2
        rms = np.sqrt(np.mean(frames.reshape(len(frames), -1, ENVELOPE_STEP) ** 2, axis=2))
        flutter = np.var((rms[:, 1:] + rms[:, :-1]) / 2, axis=1)
        yield in_bands(magnitudes**2), in_bands(flux), flutter
        previous = magnitudes[-1:]
        pending = pending[len(frames) * HOP :]


ffmpeg, video, out = sys.argv[1:]
power, flux, flutter = map(np.concatenate, zip(*features(filtered_blocks(ffmpeg, video))))
(10 * np.log10(power.sum(axis=1) + 1e-12)).astype("<f4").tofile(out)
