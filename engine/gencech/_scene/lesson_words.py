"""What a lesson's quantities are called, in the window and on the web page."""

from gencech._scene.lesson import QUANTITIES
from gencech._scene.scene import Scene


def quantity_name(quantity: str, scene: Scene) -> str:
    name = QUANTITIES[quantity]
    if scene.parts.cell:
        name = name.replace("holes (in 3D, tunnels)", "loops").replace("voids", "surfaces")
    elif scene.dimension == 2:
        name = name.replace(" (in 3D, tunnels)", "")
    else:
        name = name.replace("holes (in 3D, tunnels)", "tunnels")
    return name.replace("Čech holes", scene.model.holes_name)
