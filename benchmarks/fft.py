"""Compare the transform in `dsp/fft` with library FFTs, in CPU seconds on one thread.

    fft.py sizes                             `convolve`, forwards and back, on the sizes in use
    fft.py fit SONG [--fft scipy|torch|own]  one whole fit, with that FFT in every convolution

Each library gets the length that suits it best. Run a fit once beforehand, so that no kernel is
compiled while it is timed.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from unittest.mock import patch

import numpy as np
import scipy.fft
import torch

from mixprune import fit, load_song
from mixprune.compute import workers
from mixprune.dsp.fft import transform
from mixprune.loss import SEGMENT_SECONDS, WARM_UP_SECONDS
from mixprune.memory import keep_freed_memory
from mixprune.processors.convolution import convolve
from mixprune.processors.studio.equalizer import filter_size

STEP_SECONDS, BLOCK_SECONDS = WARM_UP_SECONDS + SEGMENT_SECONDS, 20.0
CASES = {  # the samples of the signal, and the channels and the taps of the response
    "paper's equalizer": (round(STEP_SECONDS * 30_000), 1, 2047),
    "paper's reverb": (round(STEP_SECONDS * 30_000), 2, 60_000),
    "equalizer, 44.1 kHz": (round(STEP_SECONDS * 44_100), 1, filter_size(44_100)),
    "reverb, 44.1 kHz": (round(STEP_SECONDS * 44_100), 2, 88_200),
    "equalizer, 48 kHz": (round(STEP_SECONDS * 48_000), 1, filter_size(48_000)),
    "reverb, 48 kHz": (round(STEP_SECONDS * 48_000), 2, 96_000),
    "equalizer, a block": (round(BLOCK_SECONDS * 44_100), 1, filter_size(44_100)),
}


class ScipyTransform:
    """Stands in for `Transform`. Callers never read what wraps round, so its sign is no matter."""

    def __init__(self, size: int, dtype: np.dtype) -> None:
        self.size, self.dtype = size, dtype

    def forward(self, signal: np.ndarray, offset: int = 0) -> np.ndarray:
        padded = np.zeros(self.size, self.dtype)
        padded[offset : offset + len(signal)] = signal
        return self.rfft(padded)

    def products(
        self, pairs: list[tuple[np.ndarray, np.ndarray]], *, adjoint: bool = False
    ) -> np.ndarray:
        first, *rest = (a * (b.conj() if adjoint else b) for a, b in pairs)
        return self.irfft(sum(rest, first))

    def rfft(self, signal: np.ndarray) -> np.ndarray:
        return scipy.fft.rfft(signal, overwrite_x=True)

    def irfft(self, spectrum: np.ndarray) -> np.ndarray:
        return scipy.fft.irfft(spectrum, self.size, overwrite_x=True)


class TorchTransform(ScipyTransform):
    def rfft(self, signal: np.ndarray) -> np.ndarray:
        return torch.fft.rfft(torch.from_numpy(signal)).numpy()

    def irfft(self, spectrum: np.ndarray) -> np.ndarray:
        return torch.fft.irfft(torch.from_numpy(spectrum), self.size).numpy()


LIBRARIES = {"torch": TorchTransform, "scipy": ScipyTransform}


@contextmanager
def using(fft: str) -> Iterator[None]:
    """Swap a library's FFT into every module that has imported the transform."""
    users = [
        module
        for name, module in sys.modules.items()
        if name.startswith("mixprune.") and vars(module).get("transform") is transform
    ]
    size = partial(scipy.fft.next_fast_len, real=True)
    with ExitStack() as stack:
        for module in users if fft != "own" else ():
            stack.enter_context(
                patch.multiple(module, transform=LIBRARIES[fft], transform_size=size)
            )
        yield


def time_convolution(samples: int, channels: int, count: int) -> dict[str, float]:
    """The quickest of several turns for each FFT. They must agree in value and gradients."""
    generator, seconds, found = torch.Generator().manual_seed(0), dict[str, float](), {}
    shapes = (1, 1, samples), (1, channels, count), (1, channels, samples)
    audio, taps, seed = (torch.randn(shape, generator=generator) for shape in shapes)
    inputs = audio.requires_grad_(), taps.requires_grad_()
    for fft in ("own", *LIBRARIES) * 12:
        with using(fft):
            start = time.process_time()
            out = convolve(*inputs)
            found[fft] = out.detach(), *torch.autograd.grad(out, inputs, seed)
            seconds[fft] = min(time.process_time() - start, seconds.get(fft, np.inf))
    for fft in LIBRARIES:
        for got, want in zip(found[fft], found["own"], strict=True):
            if not (got - want).norm() < 1e-4 * want.norm():
                sys.exit(f"{fft} gives another convolution of {samples} samples and {count} taps")
    return seconds


def time_sizes() -> None:
    print(f"{'':22}{'samples':>8}{'taps':>7}{'own':>10}", *(f"{x:>16}" for x in LIBRARIES))
    for name, (samples, channels, count) in CASES.items():
        with workers(1):
            own, *others = time_convolution(samples, channels, count).values()
        columns = (f"{1000 * x:6.1f} ms {x / own:4.1f} ×" for x in others)
        print(f"{name:22}{samples:8}{count:7}{1000 * own:7.1f} ms", *columns)


def time_fit(folder: str, fft: str) -> None:
    song = load_song(folder)
    with using(fft):
        start = time.process_time()
        scores = fit(song, threads=1, progress=False).metrics["scores"]
        print(f"{fft}: {time.process_time() - start:.1f} CPU seconds, loss {scores['loss']:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__, allow_abbrev=False)
    parser.add_argument("what", choices=["sizes", "fit"])
    parser.add_argument("song", nargs="?")
    parser.add_argument("--fft", choices=["own", *LIBRARIES], default="scipy")
    arguments = parser.parse_args()
    keep_freed_memory()
    if arguments.what == "sizes":
        time_sizes()
    elif arguments.song is None:
        parser.error("fit needs a song")
    else:
        time_fit(arguments.song, arguments.fft)


if __name__ == "__main__":
    main()
