import io
import shlex
import zipfile

import numpy as np
import pytest
from PIL import Image, ImageSequence

import pitchline as pl
from pitchline.cli.examples import EXAMPLES, example
from pitchline.cli.make import design_from
from pitchline.exporters.job import Job
from pitchline.exporters.scene import Model, start_server
from pitchline.parameters.typed import command_line
from pitchline.viewer.controls import Controls
from pitchline.viewer.page import download

PAIR = pl.Pair(module=2, teeth=(12, 18), width=8)


@pytest.fixture(scope="module")
def server():
    yield (started := start_server())
    started.stop()


@pytest.mark.parametrize("name", EXAMPLES)
def test_controls_and_command_line_give_the_design_back(name, server):
    design = example(name)
    _, kind, *flags = shlex.split(command_line(design.kind, design.given))
    assert design_from(kind, flags) == design
    controls = Controls(server.gui, design, lambda: None)
    assert controls.design() == design
    controls.remove()
    Model(server, Job(design)).turn_to(1.0)


def test_the_server_is_private(server, monkeypatch):
    monkeypatch.setattr("viser._viser.ViserTunnel", lambda *_: pytest.fail("a tunnel was opened"))
    assert server.get_host() == "127.0.0.1"
    assert server.request_share_url() is None


def test_a_plain_pulley_has_edges_at_its_faces_alone():
    edges = Job(pl.Pulley(diameter=40, width=10, crown=0)).mesh("pulley").creases()
    assert np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1).sum() == pytest.approx(
        2 * np.pi * 40, rel=1e-3
    )


def test_a_set_downloads_as_a_zip_of_its_parts():
    name, content = download(Job(PAIR), "dxf")
    assert name == "pair-dxf.zip"
    assert zipfile.ZipFile(io.BytesIO(content)).namelist() == ["pair-pinion.dxf", "pair-wheel.dxf"]


def test_a_gif_moves_in_small_steps(tmp_path):
    (path,) = pl.export(PAIR, tmp_path / "set.gif")
    frames = [np.asarray(f.convert("L"), int) for f in ImageSequence.Iterator(Image.open(path))]
    changes = [abs(a - b).mean() for a, b in zip(frames, frames[1:] + frames[:1], strict=True)]
    assert len(frames) >= 48
    assert 0 < min(changes) <= max(changes) < 2 * min(changes)


def test_a_notebook_shows_the_picture_and_the_figures():
    shown = PAIR._repr_html_()
    assert "data:image/png;base64," in shown
    assert "center distance</td><td style='text-align:left'>30.0" in shown
