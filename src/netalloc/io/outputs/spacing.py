"""Room on the page for names and markers, so that none hides another or seems to belong to another node."""

import numpy as np

from netalloc.util.arrays import Array

_DIRECTIONS = np.column_stack([f(np.arange(16) * np.pi / 8) for f in (np.cos, np.sin)])
_NODE = 7.5  # radius, in points


class Page:
    def __init__(self, scale: float, places: Array, ends: Array) -> None:
        """`scale` is in points for each unit of the places."""
        self._scale, self._nodes = scale, scale * places
        self._boxes = [np.array([*node, _NODE, _NODE]) for node in self._nodes]  # centre and half sizes
        share = np.linspace(0.1, 0.9, 9)[:, None, None]
        self._links = (share * self._nodes[ends[:, 0]] + (1 - share) * self._nodes[ends[:, 1]]).reshape(-1, 2)

    def _overlap(self, centres: Array, half: Array) -> Array:
        boxes = np.reshape(self._boxes, (-1, 4))
        depth = half + boxes[:, 2:] - np.abs(centres[:, None] - boxes[:, :2])
        return np.maximum(depth, 0).prod(axis=2).sum(axis=1)

    def take(self, place: Array, size: tuple[float, float]) -> bool:
        """The room on this very place, if it is free."""
        centre, half = self._scale * place, np.array(size) / 2
        if free := not self._overlap(centre[None], half)[0]:
            self._boxes.append(np.array([*centre, *half]))
        return free

    def beside(self, place: Array, size: tuple[float, float], gap: float) -> tuple[tuple[float, float], bool]:
        """The offset of the best room nearby, and whether a label there plainly belongs to the place."""
        anchor, half = self._scale * place, np.array(size) / 2
        away = np.repeat(gap + np.array([0, 14, 30, 50]), len(_DIRECTIONS))
        directions = np.tile(_DIRECTIONS, (4, 1))
        centres = anchor + directions * away[:, None] + half * np.clip(1.5 * directions, -1, 1)
        on_links = (np.abs(centres[:, None] - self._links) < half + 3).all(axis=2).sum(axis=1)
        best = int((self._overlap(centres, half) + 6 * on_links + away).argmin())
        self._boxes.append(np.array([*centres[best], *half]))
        distances = np.hypot(*np.maximum(np.abs(self._nodes - centres[best]) - half, 0).T)
        x, y = centres[best] - anchor
        return (x, y), bool(away[best] == gap and np.count_nonzero(distances < gap + 16) <= 1)
