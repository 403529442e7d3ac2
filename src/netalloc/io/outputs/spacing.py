"""Find room in the picture for labels, so that none hides another or seems to belong to another node."""

import numpy as np

from netalloc.util.arrays import Array

_ANGLES = np.arange(16) * np.pi / 8
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_NODE_RADIUS = 7.5  # points


class LabelPlacer:
    """A record of the room that nodes, links and labels take up in a picture. Sizes are in points."""

    def __init__(self, scale: float, places: Array, ends: Array) -> None:
        """Start with nodes at `places` and links between `ends`. One unit of the places is `scale` points."""
        self._scale, self._nodes = scale, scale * places
        # A box is the x and y of its centre, half its width and half its height.
        self._boxes = [np.array([*node, _NODE_RADIUS, _NODE_RADIUS]) for node in self._nodes]
        # Nine points along each link stand for the link.
        share = np.linspace(0.1, 0.9, 9)[:, None, None]
        along_links = share * self._nodes[ends[:, 0]] + (1 - share) * self._nodes[ends[:, 1]]
        self._link_points = along_links.reshape(-1, 2)

    def _overlap_areas(self, centres: Array, half: Array) -> Array:
        """Return the area of nodes and labels that a box of half sizes `half` would cover at each centre."""
        boxes = np.reshape(self._boxes, (-1, 4))
        depth = half + boxes[:, 2:] - np.abs(centres[:, None] - boxes[:, :2])
        return np.maximum(depth, 0).prod(axis=2).sum(axis=1)

    def reserve_if_free(self, place: Array, size: tuple[float, float]) -> bool:
        """Reserve room for a label centred on `place` if that room is free, and return whether it was."""
        centre, half = self._scale * place, np.array(size) / 2
        is_free = not self._overlap_areas(centre[None], half)[0]
        if is_free:
            self._boxes.append(np.array([*centre, *half]))
        return is_free

    def reserve_beside(
        self, place: Array, size: tuple[float, float], gap: float
    ) -> tuple[tuple[float, float], bool]:
        """Reserve the least crowded room for a label near `place`, about `gap` points or more away.

        Return the label's offset from the place, and whether it plainly belongs there without a leader line.
        """
        anchor, half = self._scale * place, np.array(size) / 2
        away = np.repeat(gap + np.array([0, 14, 30, 50]), len(_DIRECTIONS))
        directions = np.tile(_DIRECTIONS, (4, 1))
        centres = anchor + directions * away[:, None] + half * np.clip(1.5 * directions, -1, 1)
        on_links = (np.abs(centres[:, None] - self._link_points) < half + 3).all(axis=2).sum(axis=1)
        penalty = self._overlap_areas(centres, half) + 6 * on_links + away
        best = int(penalty.argmin())
        self._boxes.append(np.array([*centres[best], *half]))
        distances = np.hypot(*np.maximum(np.abs(self._nodes - centres[best]) - half, 0).T)
        x, y = centres[best] - anchor
        is_near_one_node_at_most = np.count_nonzero(distances < gap + 16) <= 1
        return (x, y), bool(away[best] == gap and is_near_one_node_at_most)
