"""Expansion for the solvers, and its answer."""

from dataclasses import replace

from gridplanner.plant.plant import compile_plant
from gridplanner.project.model import Economics, Site
from gridplanner.project.studies import ExpansionStudy
from gridplanner.project.words import tr
from gridplanner.studies.details.expansion import ExpansionDetail
from gridplanner.studies.expansion.answer.account import account_of
from gridplanner.studies.expansion.answer.alternatives import Alternatives, alternatives_in_words
from gridplanner.studies.expansion.answer.diagnosis import diagnose
from gridplanner.studies.expansion.answer.notes import about_offers, about_plan, about_settings
from gridplanner.studies.expansion.checking.checker import Checker
from gridplanner.studies.expansion.exact import solve_exactly
from gridplanner.studies.expansion.problem.building import build_horizon
from gridplanner.studies.expansion.problem.equipment import (
    candidates,
    first_year_choice,
    has_choice,
    has_open_level,
    with_offers,
)
from gridplanner.studies.expansion.problem.horizon import Plan
from gridplanner.studies.expansion.solving.decoder import PlanDecoder, decoder_for
from gridplanner.studies.expansion.solving.incumbent import Incumbent, Report
from gridplanner.studies.progress import ShouldStop
from gridplanner.studies.solver_settings import metaheuristics_of
from gridplanner.studies.solving import Account, Formulation, Found


class Expansion(Formulation[Plan]):
    noun = tr("plan")

    def __init__(self, site: Site, economics: Economics, study: ExpansionStudy) -> None:
        self._study, self._currency = study, economics.currency
        self._offered = offered = candidates(compile_plant(site), study)
        chosen: set[str] = set()
        if has_choice(offered, study):
            chosen, level = first_year_choice(offered, economics, study)
            if has_open_level(offered, study):
                study = study.changed({"kept_soc": level})
        self._plant = with_offers(offered, chosen)
        self.horizon = build_horizon(self._plant, economics, study)
        self.usual_gap = 1e-4 if self.horizon.simulator is None else 1e-2
        self._checker = Checker(self.horizon)  # its audits are not a solver's candidates
        self._incumbent: Incumbent | None = None
        self._decoder: PlanDecoder | None = None
        if metaheuristics_of(study):  # its kernel is compiled before the clock starts
            self.decoder()

    @property
    def evaluations(self) -> int:
        exactly = self._incumbent.checker.evaluations if self._incumbent else 0
        return exactly + (self._decoder.evaluations if self._decoder else 0)

    def solve_exactly(self, gap: float, should_stop: ShouldStop, report: Report) -> Found[Plan]:
        self._incumbent = Incumbent(Checker(self.horizon), gap, should_stop, report)
        return solve_exactly(self._incumbent)

    def decoder(self) -> PlanDecoder:
        self._decoder = self._decoder or decoder_for(self._checker)
        return self._decoder

    def account_of(self, plan: Plan) -> Account:
        return account_of(self.horizon, plan, self._checker.audit(plan), self._currency)

    def final_account_of(self, found: Found[Plan], should_stop: ShouldStop) -> Account:
        plant, study, horizon = self._plant, self._study, self.horizon
        notes = list(about_settings(plant, study, horizon))
        if horizon.simulator:
            notes += about_offers(self._offered, plant)
        if found.plan is None:
            why = diagnose(horizon, found.status == "infeasible", should_stop)
            return replace(why, warnings=tuple(notes))
        best = Incumbent(self._checker, 0.0, should_stop)
        best.offer(found.plan)
        best.raise_bound(best.bound if found.lower_bound is None else found.lower_bound)
        more = self._alternatives(best, notes)
        # Within the gap, an alternative can turn out the cheaper, and is then the answer.
        assert best.plan is not None
        account = self.account_of(best.plan)
        assert isinstance(account.detail, ExpansionDetail)
        detail = account.detail.model_copy(update=more)
        notes += about_plan(plant, study, horizon, detail)
        words = account.words + alternatives_in_words(detail, best.cost, self._currency)
        return replace(account, words=words, warnings=tuple(notes), detail=detail)

    def _alternatives(self, best: Incumbent, notes: list[str]) -> dict[str, object]:
        study, horizon = self._study, self.horizon
        stages = sorted({years for years in study.first_stage_years if years < horizon.years})
        goes_without = study.compare_without_programmes and bool(horizon.programmes)
        if self._incumbent is None or study.mode == "compare":
            if stages:
                notes.append(tr("Only the exact solver, on its own, plans in stages."))
            return {}
        others = Alternatives(best, max(self._incumbent.gap, self.usual_gap / 10), best.should_stop)
        without = others.without_programmes() if goes_without and not best.should_stop() else None
        staged = [None if best.should_stop() else others.in_stages(years) for years in stages]
        if None in staged or (goes_without and without is None):
            notes.append(tr("It was stopped before all the plans to compare with were made."))
        return {"without_programmes": without, "staged": tuple(filter(None, staged))}
