"""A 3D scene as a mesh for ParaView."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gencech._base import Progress, SceneError, no_progress
from gencech._formats import writing_text
from gencech._lazy import Deferred
from gencech._render import tunnel_edges
from gencech._snapshot import Snapshot
from gencech_gui.export.picture import check_suffix

pyvista = Deferred("pyvista")
xml = Deferred("vtkmodules.vtkIOXML")

# The values of the cell array "layer". Simplices have their dimension.
VOID, TUNNEL = 4, 5


def write_mesh(snapshot: Snapshot, path: Path, progress: Progress = no_progress) -> None:
    """A .vtp file cannot hold tetrahedra; a .vtu file does."""
    check_suffix(path, ".vtu", ".vtp")
    solid = path.suffix.lower() == ".vtu"
    simplices, holes = snapshot.simplices, snapshot.holes
    assert simplices is not None and holes is not None and holes.surfaces is not None
    assert snapshot.tunnels is not None
    count, loops = len(snapshot.tunnels.widths), []
    for tunnel in range(count):
        progress(tunnel / count)
        loops.append(snapshot.tunnels.loop(tunnel))
    tunnels = replace(snapshot.tunnels, loops=loops)
    scene, slots = simplices.scene, len(simplices.ids)
    present = np.flatnonzero(np.isin(simplices.ids, scene.ids[scene.enabled]))
    if not len(present):
        raise SceneError(f"{path}: there are no balls to export")
    point_of = np.zeros(slots, int)
    point_of[present] = np.arange(len(present))

    listed = [present[:, None], *(level.rows for level in simplices.levels[: 3 if solid else 2])]
    parts = [(point_of[rows], k, np.zeros(len(rows), int)) for k, rows in enumerate(listed)]
    points = [simplices.balls[present, :3]]
    for layer, (corners, numbers) in ((VOID, holes.surfaces), (TUNNEL, tunnel_edges(tunnels))):
        first, (count, size, _) = sum(map(len, points)), corners.shape
        parts.append((first + np.arange(count * size).reshape(count, size), layer, numbers + 1))
        points.append(corners.reshape(-1, 3))
    parts.sort(key=lambda part: part[0].shape[1])  # The order in which VTK numbers cells.

    def cells(*sizes: int) -> np.ndarray:
        chosen = [
            np.insert(rows, 0, rows.shape[1], axis=1)
            for rows, _, _ in parts
            if rows.shape[1] in sizes
        ]
        return np.concatenate([rows.ravel() for rows in chosen])

    xyz = np.concatenate(points)
    if solid:
        by_size = [pyvista.CellType[name] for name in ("VERTEX", "LINE", "TRIANGLE", "TETRA")]
        kinds = np.concatenate(
            [np.full(len(rows), by_size[rows.shape[1] - 1]) for rows, _, _ in parts]
        )
        mesh = pyvista.UnstructuredGrid(cells(1, 2, 3, 4), kinds, xyz)
    else:
        flat = {"verts": cells(1), "lines": cells(2), "faces": cells(3)}
        mesh = pyvista.PolyData(xyz, **{name: array for name, array in flat.items() if len(array)})
    mesh.cell_data["layer"] = np.concatenate(
        [np.full(len(rows), layer) for rows, layer, _ in parts]
    )
    mesh.cell_data["number"] = np.concatenate([numbers for _, _, numbers in parts])
    others = (0, len(xyz) - len(present))
    mesh.point_data["radius"] = np.pad(simplices.balls[present, 3], others)
    mesh.point_data["id"] = np.pad(simplices.ids[present], others, constant_values=-1)
    # VTK crashes when a disk fills under it, so it writes only to memory.
    writer = xml.vtkXMLUnstructuredGridWriter() if solid else xml.vtkXMLPolyDataWriter()
    writer.SetInputData(mesh)
    writer.SetDataModeToBinary()  # That is Base64, so the file is text.
    writer.WriteToOutputStringOn()
    writer.Write()
    with writing_text(path) as file:
        file.write(writer.GetOutputString())
