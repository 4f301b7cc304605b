"""Binary glTF, with the parts assembled."""

import math

import numpy as np
from trimesh.exchange.gltf import export_glb

from pitchline.exporters.job import Job
from pitchline.exporters.objects import scene_of
from pitchline.geometry.shapes.placement import rotation

# glTF is in meters with Y up. The vertices stay in millimeters, and the nodes convert.
_TO_GLTF = np.diag([0.001, 0.001, 0.001, 1.0]) @ rotation("x", -math.pi / 2)


def encode(job: Job) -> bytes:
    scene = scene_of(job)
    for copy in job.copies():
        scene.graph.update(copy.name, matrix=_TO_GLTF @ copy.placement, geometry=copy.part)
    return bytes(export_glb(scene, include_normals=False))
