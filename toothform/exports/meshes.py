"""The meshes that the checks in 3D ran on, as STL, 3MF and GLB."""

from __future__ import annotations

import numpy as np
from trimesh import Scene
from trimesh.exchange.gltf import export_glb
from trimesh.exchange.stl import export_stl
from trimesh.exchange.threemf import export_3MF
from trimesh.visual.color import hex_to_rgba

from toothform.exports.job import Files, Job

_TO_GLTF = np.array([[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1000]]) / 1000
"""glTF counts in metres, with y upwards."""


def write_stl(job: Job) -> Files:
    """A file for each part, in millimetres."""
    for name, mesh in job.model.meshes.items():
        yield f"{name}.stl", export_stl(mesh)


def write_3mf(job: Job) -> Files:
    """A file for each part, with its name and its unit."""
    for name, mesh in job.model.meshes.items():
        scene = Scene()
        scene.add_geometry(mesh, name, name)
        yield f"{name}.3mf", export_3MF(scene)


def write_glb(job: Job) -> Files:
    """The coloured assembly."""
    yield "assembly.glb", export_glb(assembly(job, _TO_GLTF))


def assembly(job: Job, frame: np.ndarray) -> Scene:
    """The parts in place, within an outer transform."""
    scene = Scene()
    for each, mesh in zip(job.model.components, job.model.component_meshes, strict=True):
        if each.part not in scene.geometry:
            scene.geometry[each.part] = painted = mesh.copy()
            painted.visual.vertex_colors = hex_to_rgba(each.color)  # type: ignore[union-attr]
        scene.graph.update(each.name, matrix=frame @ each.matrix, geometry=each.part)
    return scene
