"""Computes what PyTorch gives for daghar's nets.

    generate.py          writes gradients.json, which internal/learning/nn compares itself with
    generate.py time     prints the milliseconds of a training step, to set beside BenchmarkStep
"""
import json
import pathlib
import sys
import time

import numpy as np
import torch
from torch import nn


class Apply(nn.Module):
    """Calls a function with the input, and with some modules whose parameters count in their order."""

    def __init__(self, function, *parts):
        super().__init__()
        self.function, self.parts = function, nn.ModuleList(parts)

    def forward(self, x):
        return self.function(x, *self.parts)


class Tokens(nn.Module):
    def __init__(self, steps):
        super().__init__()
        self.token, self.positions = nn.Parameter(torch.zeros(64)), nn.Parameter(torch.zeros((steps + 1) * 64))

    def forward(self, x):
        x = torch.cat([self.token.expand(len(x), 1, 64), x.transpose(1, 2)], 1)
        return x + self.positions.view(-1, 64)


def rows(*picked):
    return Apply(lambda x: torch.stack([x[:, :, r] if r >= 0 else 0 * x[:, :, 0] for r in picked], 2))


def branches(*parts):
    return Apply(lambda x, *parts: torch.cat([part(x) for part in parts], 1), *parts)


def lstm(maps):
    return Apply(lambda x, cell: cell(x)[0], nn.LSTM(maps, 32, batch_first=True, bidirectional=True))


def net(name, steps, drop):
    """The layers of a net. Flattening puts the maps last, as daghar does."""
    S, R, D = nn.Sequential, nn.ReLU, lambda p: nn.Dropout(p * drop)
    image, flat = Apply(lambda x: x[:, None]), Apply(lambda x: x.movedim(1, -1).flatten(1))
    head = lambda width: [flat, nn.LazyLinear(width), R(), D(.5)]
    wide = lambda: [nn.LazyLinear(512), R(), nn.Linear(512, 512), R()]

    def resnet(blocks, act):
        gate = lambda: Apply(lambda x, f: x * f(x.mean(2))[:, :, None], S(nn.Linear(64, 32), R(), nn.Linear(32, 64), nn.Sigmoid()))
        block = lambda: S(nn.Conv1d(64, 32, 5, padding=2), nn.BatchNorm1d(32), act(),
                          nn.Conv1d(32, 64, 5, padding=2), nn.BatchNorm1d(64), gate())
        return [nn.Conv1d(6, 64, 5), nn.BatchNorm1d(64), act(), nn.MaxPool1d(2),
                *[S(Apply(lambda x, f: x + f(x), block()), act()) for _ in range(blocks)], Apply(lambda x: x.mean(2))]

    def branch():
        return S(nn.Conv2d(1, 16, 3), R(), nn.MaxPool2d((2, 3), padding=1))

    def encoder():
        layer = nn.TransformerEncoderLayer(64, 8, 128, .1 * drop, "gelu", batch_first=True)
        for key in "norm1", "linear1", "linear2", "norm2":  # in the order in which they run
            layer._modules.move_to_end(key)
        return layer

    layers = {
        "mlp2": lambda: [nn.Flatten(), nn.LazyLinear(128), R(), nn.Linear(128, 128), R()],
        "cnn1d": lambda: [image, nn.Conv2d(1, 32, (1, 4)), R(), nn.MaxPool2d((1, 3)),
                          nn.Conv2d(32, 64, (1, 5)), R(), nn.MaxPool2d((1, 3)), *head(128)],
        "cnn2d": lambda: [image, rows(0, 1, 2, -1, -1, -1, 3, 4, 5), nn.Conv2d(1, 32, 4), R(), nn.MaxPool2d(3, padding=1),
                          nn.Conv2d(32, 64, 5, padding=2), R(), nn.MaxPool2d(3, padding=1), *head(128)],
        "cnn-pff": lambda: [image, branches(S(rows(0, 1, 2, -1, -1), branch(), rows(0, 1, -1, -1)),
                                            S(rows(0, 1, 2, -1, -1, 3, 4, 5), branch()),
                                            S(rows(-1, -1, 3, 4, 5), branch(), rows(-1, -1, 0, 1))),
                            nn.Conv2d(48, 64, (3, 5)), R(), nn.MaxPool2d((2, 3), padding=1), *head(512)],
        "convnet": lambda: [*[S(nn.Conv1d(maps, 64, 5), R(), D(.5)) for maps in (6, 64, 64)], *head(128)],
        "imu-cnn": lambda: [nn.Conv1d(6, 64, 1), R(), nn.Conv1d(64, 64, 1), R(), D(.1), nn.MaxPool1d(2), *head(64)[:3]],
        "imu-transformer": lambda: [*[S(nn.Conv1d(maps, 64, 1), nn.GELU()) for maps in (6, 64, 64, 64)], Tokens(steps),
                                    *[encoder() for _ in range(6)], nn.LayerNorm(64), Apply(lambda x: x[:, 0]),
                                    nn.LayerNorm(64), nn.Linear(64, 16), nn.GELU(), D(.1)],
        "resnet-se": lambda: resnet(8, nn.ELU),
        "resnet-se5": lambda: resnet(5, R),
        "harth-multires": lambda: [*[S(branches(*[nn.Conv1d(maps, 64, k, padding="same") for k in (3, 5, 7, 9)]), R())
                                     for maps in (6, 256)], flat, *wide()],
        "harth-lstm": lambda: [Apply(lambda x: x.transpose(1, 2)), lstm(6), lstm(64), nn.Flatten(), *wide()],
        "chen-xue": lambda: [image, *[S(nn.Conv2d(a, b, (r, 12)), R(), nn.MaxPool2d((1, 2)))
                                      for a, b, r in ((1, 18, 2), (18, 36, 1), (36, 24, 1))], flat],
    }[name]()
    model = S(*layers, nn.LazyLinear(6))
    model(torch.zeros(2, 6, steps))
    return model


def pattern(n, seed, bound):
    i = np.arange(n, dtype=np.int64)
    k = (i + 7919 * seed) % 65521
    return torch.tensor((bound * ((k * k * 31 + k * 17 + i // 65521) % 65521 / 32760 - 1)).astype(np.float32)).double()


def parameters(model):
    """In daghar's order. Its LSTM has one bias, between the two matrices."""
    ordered = []
    for name, p in model.named_parameters():
        if "bias_hh" in name:
            p.data.zero_()
        else:
            ordered.insert(len(ordered) - ("bias_ih" in name), p)
    return ordered


def as_in_daghar(t):
    """Kernel, then input maps, then output maps."""
    return t if t.dim() == 1 else t.permute(*range(2, t.dim()), 1, 0)


def gradients(name, steps):
    model = net(name, steps, drop=0).double()
    for k, p in enumerate(parameters(model)):
        view = as_in_daghar(p.data)
        view.copy_(pattern(p.numel(), k, min(2 / p.numel() ** .3, .6)).view(view.shape))
    loss = nn.functional.cross_entropy(model(pattern(4 * 6 * steps, 999, 2).view(4, 6, steps)), torch.tensor([1, 3, 5, 1]))
    loss.backward()
    summaries = []
    for k, p in enumerate(parameters(model)):
        g = as_in_daghar(p.grad).flatten()
        summaries.append([round(float(v), 7) for v in (g @ pattern(len(g), k + 500, 1), g.max(), g.min(), g[len(g) // 3])])
    return {"Steps": steps, "Loss": round(float(loss), 7), "Gradients": summaries}


def milliseconds(name, steps=30):
    model, x, y = net(name, 60, drop=1), torch.randn(32, 6, 60), torch.arange(32) % 6
    optimizer = torch.optim.Adam(model.parameters(), 1e-6)
    for step in range(-5, steps):
        if step == 0:
            start = time.perf_counter()
        optimizer.zero_grad()
        nn.functional.cross_entropy(model(x), y).backward()
        optimizer.step()
    return 1000 * (time.perf_counter() - start) / steps


if sys.argv[1:] == ["time"]:
    for name in "convnet", "resnet-se5", "imu-transformer":
        print(name, f"{min(milliseconds(name) for _ in range(3)):.1f}")
else:
    lengths = dict.fromkeys("mlp2 cnn1d cnn2d cnn-pff convnet imu-cnn imu-transformer resnet-se resnet-se5".split(), 60)
    lengths |= {"harth-multires": 12, "harth-lstm": 20, "chen-xue": 100}
    lines = [f'"{name}": {json.dumps(gradients(name, steps))}' for name, steps in lengths.items()]
    pathlib.Path(__file__).with_name("gradients.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
