"""The studies that are running, and what they have reported so far."""

import time
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, Signal

from gridplanner.gui.document import Document, Edited
from gridplanner.gui.running.jobs import Job, JobRunner
from gridplanner.project.editing import Ref, find
from gridplanner.project.words import tr
from gridplanner.studies.comparison import Comparison
from gridplanner.studies.progress import Progress
from gridplanner.studies.result import ConvergencePoint, Result, extend_convergence
from gridplanner.studies.runner import run_study

_UNSHOWN_S = 0.4  # most sizings have ended by then, and drawing their drafts would delay them


@dataclass
class Run:
    job: Job
    currency: str
    scenario: Edited | None = None  # whose inputs it has
    started_s: float = field(default_factory=time.monotonic)
    progress: Progress = field(default_factory=lambda: Progress(tr("Preparing")))
    draft: Result | None = None
    comparison: Comparison | None = None
    convergence: list[ConvergencePoint] = field(default_factory=list)

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self.started_s


class Runs(QObject):
    started = Signal(Ref)
    progressed = Signal(Ref)
    ended = Signal(Ref)

    def __init__(self, document: Document, jobs: JobRunner) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self.active: dict[Ref, Run] = {}
        document.changed.connect(self._cancel_orphans)
        document.replaced.connect(self.cancel_all)

    def start(self, ref: Ref) -> None:
        if ref in self.active:
            return
        snapshot = self._document.project
        job = self._jobs.start(
            lambda job: run_study(snapshot, ref, on_progress=job.post, should_stop=job.should_stop),
            on_done=lambda result: self._finish(ref, result),
            on_error=lambda error: self._fail(ref, error),
            on_messages=lambda reports: self._take(ref, reports),
        )
        self.active[ref] = Run(job, snapshot.economics.currency, self._document.scenario_of(ref))
        self.started.emit(ref)

    def stop(self, ref: Ref) -> None:
        if ref in self.active:
            self.active[ref].job.stop()
            self.progressed.emit(ref)

    def cancel_all(self) -> None:
        for ref in list(self.active):
            self._cancel(ref)

    def _cancel_orphans(self) -> None:
        """Also those of another scenario than the one on show, whose page they would fill."""
        document = self._document
        for ref, run in list(self.active.items()):
            is_orphan = find(document.project, ref) is None or run.scenario != document.scenario_of(
                ref
            )
            if is_orphan and ref in self.active:
                self._cancel(ref)

    def _cancel(self, ref: Ref) -> None:
        self.active.pop(ref).job.cancel()
        self.ended.emit(ref)

    def _take(self, ref: Ref, reports: list[Progress]) -> None:
        """Frames skip designs, but never a point of the convergence."""
        run = self.active[ref]
        for progress in reports:
            run.progress = progress
            run.comparison, run.draft = progress.comparison, progress.draft or run.draft
            if progress.seconds:
                extend_convergence(run.convergence, progress.point)
        if run.elapsed_s > _UNSHOWN_S:
            self.progressed.emit(ref)

    def _finish(self, ref: Ref, result: Result) -> None:
        del self.active[ref]
        # A run stopped before it had any design must not wipe out an earlier answer.
        is_empty = result.status == "stopped" and not result.detail
        if not is_empty or ref not in self._document.results:
            self._document.store(ref, result)
        self.ended.emit(ref)

    def _fail(self, ref: Ref, error: Exception) -> None:
        del self.active[ref]
        self.ended.emit(ref)
        self._jobs.failed.emit(error)
