"""Check a GPU against the CPU, and time both. It needs no songs, and ends within eight minutes.

    gpu.py                     all three parts
    gpu.py processors          every processor's output and gradients, against double precision
    gpu.py steps               a training step of the paper's console, at 12 and at 48 tracks
    gpu.py fits                the mastered demo song, fitted on both with each console

The CPU works with two threads. `steps` also times grafx, the authors' library, if it is installed.
The exit status is 1 if the GPU's answers are not the CPU's.
"""

import argparse
import math
import sys
import time
from functools import partial
from importlib import import_module
from importlib.util import find_spec

import auraloss
import torch
from scipy.fft import next_fast_len
from speed import RATE, SEGMENT, paper_console, subgroups, time_steps
from torch import Tensor

from mixprune.compute import choose_device, workers
from mixprune.console import CONSOLES
from mixprune.errors import InputError
from mixprune.examples.demo import known_mix
from mixprune.fitting.fit import fit
from mixprune.loss import FFT_SIZES, MELS
from mixprune.memory import keep_freed_memory
from mixprune.render import Renderer
from mixprune.testing.busy import DESIGNS, KINDS, busy

THREADS = 2
OUTPUT_DB, GRADIENT_DB = 80.0, 30.0  # the least nulls: inaudible, and within 3%
LOSS_APART = 0.005
EFFORTS = {"paper": 0.25, "studio": 1.0}  # the paper's takes minutes on two slow cores


def null_db(got: Tensor, want: Tensor) -> float:
    return -20 * math.log10(float((got - want).norm() / want.norm()) + 1e-15)


def played(kind: str, device: str, dtype: torch.dtype) -> list[Tensor]:
    """A processor's output, the gradient for its input, and the gradient for each knob."""
    processor, params, audio = busy(kind, rate=44_100)
    seed = torch.randn_like(audio).to(device, dtype)
    audio = audio.float().to(device, dtype).requires_grad_()
    params = {name: x.float().to(device, dtype) for name, x in params.items()}
    knobs = [params[name].requires_grad_() for name in processor.knobs]
    out = processor.run(audio, params)
    found = [out.detach(), *torch.autograd.grad(out, [audio, *knobs], seed)]
    return [x.cpu().double() for x in found]


def compare_processors(device: str) -> bool:
    print(f"{'Null against double precision, dB':34}{'output':>12}{'worst gradient':>20}")
    print(f"{'':34}{'CPU':>6}{'GPU':>6}{'CPU':>14}{'GPU':>6}")
    agree = True
    for kind in [*KINDS, *DESIGNS]:
        want = played(kind, "cpu", torch.float64)
        (ours, *our_gradients), (theirs, *their_gradients) = (
            map(null_db, played(kind, where, torch.float32), want) for where in ("cpu", device)
        )
        close = theirs >= min(OUTPUT_DB, ours - 6) and all(
            x >= GRADIENT_DB for x in their_gradients
        )
        line = f"{ours:6.0f}{theirs:6.0f}{min(our_gradients):14.0f}{min(their_gradients):6.0f}"
        print(f"{kind:34}{line}{'' if close else '  differs'}")
        agree &= close
    return agree


def grafx_step(tracks: int, device: str, steps: int = 12) -> float:
    """The quickest step of the same console in grafx, with torch's FFT and auraloss."""
    data, effects, render, utils = (
        import_module(f"grafx.{name}") for name in ("data", "processors", "render", "utils")
    )
    # Its transforms get sizes with small factors, as ours have.
    vars(import_module("grafx.processors.core.convolution"))["compute_pad_len"] = lambda x, h, _: (
        2 * next_fast_len((x.shape[-1] + h.shape[-1]) // 2, real=True)
    )
    chain = {
        "eq": effects.ZeroPhaseFIREqualizer(),
        "compressor": effects.Compressor(flashfftconv=False),
        "noisegate": effects.NoiseGate(flashfftconv=False),
        "imager": effects.SideGainImager(),
        "gain": effects.StereoGain(),
        "delay": effects.MultitapDelay(flashfftconv=False),
        "reverb": effects.STFTMaskedNoiseReverb(flashfftconv=False),
    }
    modules = torch.nn.ModuleDict({k: effects.DryWet(x) for k, x in chain.items()}).to(device)
    config = data.NodeConfigs([*chain])
    graph = data.GRAFX(config=config)
    output = graph.add("out")
    for members in subgroups(tracks).values():
        bus = graph.add("mix")
        for source, target in [*((graph.add("in"), bus) for _ in members), (bus, output)]:
            first, last = graph.add_serial_chain([*chain])
            graph.connect(source, first)
            graph.connect(last, target)
    order = [config.node_type_to_index[kind] for kind in ("in", *chain, "mix", *chain, "out")]
    graph = render.reorder_for_fast_render(graph, method="fixed", fixed_order=order)
    tensors = data.convert_to_tensor(graph)
    tensors.to(device)
    with torch.device(device):  # it makes its indices on the default device
        plan = render.prepare_render(tensors)
    params = utils.create_empty_parameters(modules, graph).to(device)
    logits = torch.zeros(len(graph), device=device, requires_grad=True)
    adam, hops = torch.optim.Adam([*params.parameters(), logits]), [x // 4 for x in FFT_SIZES]
    loss = auraloss.freq.MultiResolutionSTFTLoss(
        *(FFT_SIZES, hops, FFT_SIZES),
        scale="mel",
        n_bins=MELS,
        sample_rate=RATE,
        perceptual_weighting=True,
        device=device,
    )
    audio = 0.05 * torch.randn(tracks, 2, SEGMENT, device=device)
    channels = torch.tensor([[1.0, 0], [0, 1], [1, 1], [1, -1]], device=device)
    seconds = []
    for _ in range(steps):
        start, weights = time.perf_counter(), {"drywet_weight": logits.sigmoid()}
        match = render.render_grafx(modules, audio, params, plan, common_parameters=weights)[0]
        total = loss(*(channels @ x.view(1, 2, -1)[..., RATE:] for x in (match, audio.sum(0))))
        adam.zero_grad()
        total.backward()
        adam.step()
        total.item()  # waits for the GPU
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def compare_steps(device: str) -> bool:
    for tracks in (12, 48):
        seconds = {}
        for where, steps in (("cpu", 8), (device, 40)):
            graph, excerpt = paper_console(tracks, where)
            with workers(THREADS):
                seconds[where] = time_steps(
                    Renderer(graph, CONSOLES["paper"].order()), excerpt, steps
                )
        print(f"A step at {tracks} tracks: CPU {1000 * seconds['cpu']:.0f} ms, ", end="")
        print(f"GPU {1000 * seconds[device]:.1f} ms, {seconds['cpu'] / seconds[device]:.1f} times")
        if find_spec("grafx"):
            print(f"  grafx on the GPU: {1000 * grafx_step(tracks, device):.1f} ms")
    return True


def compare_fits(device: str) -> bool:
    (song, _), agree = known_mix(mastered=True), True
    for console, effort in EFFORTS.items():
        losses, run = [], partial(fit, song, console=console, effort=effort, threads=THREADS)
        for where in ("cpu", device):
            start = time.perf_counter()
            result = run(device=where, progress=False)
            seconds, scores = time.perf_counter() - start, result.metrics["scores"]
            print(f"The {console} console on {where}: {seconds:.0f} s, ", end="")
            print(f"loss {scores['loss']:.4f}, {len(result.settings)} processors")
            losses.append(scores["loss"])
        agree &= abs(losses[0] - losses[1]) <= LOSS_APART
    return agree


def main() -> None:
    parts = {"processors": compare_processors, "steps": compare_steps, "fits": compare_fits}
    parser = argparse.ArgumentParser(usage=__doc__, allow_abbrev=False)
    parser.add_argument("part", nargs="?", choices=parts)
    parser.add_argument("--device", default="cuda")
    arguments = parser.parse_args()
    try:
        device = choose_device(arguments.device)
    except InputError as error:
        sys.exit(str(error))
    keep_freed_memory()
    card = torch.cuda.get_device_name(device) if device.type == "cuda" else device.type
    print(f"{card}, torch {torch.__version__}")
    start, chosen = time.perf_counter(), [arguments.part] if arguments.part else parts
    failed = [name for name in chosen if not parts[name](arguments.device)]
    print(f"{time.perf_counter() - start:.0f} s in all")
    sys.exit(f"The GPU disagrees with the CPU in: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
