"""Everything that a lecture can hold, in the order of the course."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from metric_repair.algorithms import record, run_algorithm
from metric_repair.algorithms.verifier_trace import worth_verifying
from metric_repair.comparison import optimum_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.errors import MetricRepairError
from metric_repair.core.modes import Mode
from metric_repair.course.paper import RESULTS
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.reductions.demonstration import Demonstration
from metric_repair.reductions.descriptions import DESCRIPTIONS
from metric_repair.reductions.sources import Kind, SourceInstance, sample_sources
from metric_repair.ui.document import Document, sample_document
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.own_graph import PROVING_SECONDS, prove_on
from metric_repair.ui.learn.proof_tab import example_proof, theorems_of
from metric_repair.ui.learn.syllabus import LESSONS
from metric_repair.views.learn.lecture_slides import Slide, reading_slide
from metric_repair.views.learn.proof_playback import proof_data
from metric_repair.views.playback import Playback
from metric_repair.views.recorded_runs import PLAYED_TITLES, VERIFIER, run_playback, showcase, verifier_playback
from metric_repair.views.reductions.paired_figures import playback
from metric_repair.views.reductions.sides import Sides

_RUN_SECONDS = 5


class Material(NamedTuple):
    """The lecturer's own graphs. Without them, every part plays on its example."""

    document: Document | None
    mode: Mode
    sources: Mapping[Kind, SourceInstance]
    budget: Callable[[float], Budget]


def _lesson(lesson: Lesson, _: Material) -> Slide:
    return reading_slide(lesson.text, lesson.still())


def _proof(theorem: Theorem, own: Material) -> Slide:
    notice = ""
    if own.document and theorem.takes_other_graphs:
        try:
            return proof_data(prove_on(own.document, theorem, own.budget(PROVING_SECONDS)))
        except MetricRepairError as error:
            notice = _instead(own.document, error)
    return proof_data(example_proof(theorem.slug), notice)


def _run(played: str, own: Material) -> Slide:
    notice = ""
    if own.document:
        try:
            return _played(
                played, own.document if own.document.whole_scene else own.document.excerpt, own.mode, own
            ).data
        except MetricRepairError as error:
            notice = _instead(own.document, error)
    sample, mode = showcase(played)
    run = _played(played, sample_document(sample), mode, own)
    return replace(run, notice=f"{notice} {run.notice}".strip()).data


def _played(played: str, document: Document, mode: Mode, own: Material) -> Playback:
    problem, scene = document.problem(mode), document.scene()
    if played == VERIFIER:
        run = verifier_playback(scene, problem, worth_verifying(problem))
    else:
        trace = record(problem, played, budget=own.budget(_RUN_SECONDS))
        if not trace.result.optimal:
            trace = trace.beside(
                run_algorithm(problem, optimum_algorithm(problem.graph), budget=own.budget(_RUN_SECONDS))
            )
        run = run_playback(scene, trace)
    return replace(run, scene_title=f"{document.name}, {mode} mode")


def _reduction(kind: Kind, own: Material) -> Slide:
    return playback(Sides(Demonstration.of(own.sources.get(kind) or sample_sources(kind)[0]))).data


def _instead(document: Document, error: MetricRepairError) -> str:
    return f"This is not on “{document.name}”. {error}"


def _parts() -> Iterator[tuple[str, Callable[[Material], Slide]]]:
    for slug, lesson in LESSONS.items():
        results = [result for result in RESULTS if result.lesson == slug]
        yield f"Lesson: {lesson.title}", partial(_lesson, lesson)
        for kind, words in DESCRIPTIONS.items():
            if any(result.reduction == kind for result in results):
                yield f"Reduction: {words.title}", partial(_reduction, kind)
        for theorem in theorems_of(slug):
            yield f"Proof: {theorem.title}", partial(_proof, theorem)
        for played in filter(None, (result.played for result in results)):
            yield f"Run: {PLAYED_TITLES[played]}", partial(_run, played)
    for played, title in PLAYED_TITLES.items():  # Those that the paper does not have come last.
        yield f"Run: {title}", partial(_run, played)


PARTS = dict(_parts())
