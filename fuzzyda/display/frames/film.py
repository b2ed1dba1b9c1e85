"""The frames of a trace in order, made as they are asked for."""

from dataclasses import dataclass, replace
from typing import Any

from fuzzyda.constructions.working import TooLong, working
from fuzzyda.display.frames import minimizing  # noqa: F401  It registers its frames.
from fuzzyda.display.frames.arithmetic import operands, tabs
from fuzzyda.display.frames.scenes import TOO_LARGE, scene_frame
from fuzzyda.display.frames.tree import GrowingTree, glue_frame, tree_frame
from fuzzyda.display.markup import Html
from fuzzyda.engine.search import Growth
from fuzzyda.engine.step import Step
from fuzzyda.engine.trace import NO_STEPS, Trace
from fuzzyda.errors import LimitExceeded, counted


@dataclass(frozen=True)
class Shot:
    """What one frame shows: a step, as vertex number `count` of its tree, or that tree's gluing."""

    step: Step
    tree: GrowingTree | None = None
    count: int = 0
    is_gluing: bool = False


class Film:
    """A frame for each step, and one more after each finished tree."""

    def __init__(self, trace: Trace[Any], most_steps: int) -> None:
        self._trace, self._steps_read = trace, 0
        self._trees: dict[object, GrowingTree] = {}
        self.shots: list[Shot] = []
        self.has_more, self.ending = True, ""
        self.read(most_steps)

    def read(self, how_many: int) -> None:
        """Look some steps further. `ending` says why the frames stop, if the trace does not."""
        steps, more = self._trace.first(self._steps_read + how_many)
        for step in steps[self._steps_read :]:
            self._add(step)
        self._steps_read, self.has_more = len(steps), more is True
        if isinstance(more, LimitExceeded):
            self.ending = str(more)
        elif more:
            scene = steps[-1].scene
            states = 1 + max(s.state or 0 for s in steps if s.phase == steps[-1].phase)
            where = f"at {counted(states, 'state')}" if isinstance(scene, Growth) else ""
            error = self._trace.cut_short(where)
            self.ending = f"This is the limit of {len(steps):,} steps. {error}"
        else:
            self.ending = "" if steps else NO_STEPS

    def _add(self, step: Step) -> None:
        if not isinstance(step.scene, Growth):
            self.shots.append(Shot(step))
            return
        search = step.scene.search
        if step.scene.parent is None:
            self._trees[search] = self._trees[step.phase] = GrowingTree()
        # A trace that was interrupted starts its search again, and goes on in the same tree.
        tree = self._trees.get(search) or self._trees[step.phase]
        tree.add(step)
        self.shots.append(Shot(step, tree, len(tree.vertices)))
        if step.scene.is_last:
            self.shots.append(Shot(step, tree, is_gluing=True))

    def __len__(self) -> int:
        return len(self.shots)

    def html(self, at: int, veiled: bool = False) -> Html:
        """A frame. Veiled, it holds what is needed to take the step, and not the outcome."""
        shot = self.shots[at]
        if shot.tree and shot.is_gluing:
            return glue_frame(shot.step, shot.tree).html()
        work = _work(shot.step, veiled)
        if shot.tree:
            frame = tree_frame(shot.step, shot.tree, shot.count, work, veiled)
        else:
            frame = scene_frame(shot.step.scene, shot.step, work, veiled)
        return (replace(frame, said=Html()) if veiled else frame).html()


def _work(step: Step, veiled: bool) -> Html | None:
    try:
        found = working(step)
        if found is None:
            return None
        if veiled:
            return operands(found.parts[: found.main + 1] or found.parts)
        return tabs(found.parts, max(0, found.main))
    except (TooLong, LimitExceeded):
        return TOO_LARGE
