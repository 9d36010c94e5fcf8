"""Joining poles into a tree: the cheapest one, or one with shorter paths to its loads."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import depth_first_order, dijkstra, minimum_spanning_tree
from scipy.spatial import Delaunay

from gridplanner.kernels.arguments import (
    FloatRow,
    FloatTable,
    IntRow,
    IntTable,
)
from gridplanner.kernels.marks import inlined, kernel
from gridplanner.project.year import FloatArray
from gridplanner.studies.network.annealing import Sketch
from gridplanner.studies.network.model import FREE, PINNED, Indices, Mask, PoleTree, lengths_m
from gridplanner.studies.network.spans import (
    SpanRules,
    are_blocked,
    distance_m,
    line_cost,
    line_costs,
)

_MOST_PASSES = 12
_DETOUR_M = 1e6  # longer than any way round


def joined(sketch: Sketch, rules: SpanRules) -> Sketch:
    """By the least spanning tree."""
    count, pairs = len(sketch.roles), _possible_lines(sketch)
    costs = line_costs(rules, sketch.poles_m, pairs) + rules.pole  # scipy takes 0 for no line
    return replace(sketch, lines=_least_tree(pairs, costs, count))


def joined_by_way_of(sketch: Sketch, rules: SpanRules, waypoints_m: FloatArray) -> Sketch:
    """It keeps its lines. New ones take the shortest way round, by Mehlhorn's rule.

    The waypoints that are not needed are left as dead ends, for `pruned`.
    """
    whole, needed = sketch.with_poles(waypoints_m), np.arange(len(sketch.roles))
    count, pairs = len(whole.roles), _possible_lines(whole)
    ways_m = 1e-3 + lengths_m(np.subtract(*whole.poles_m[pairs.T]))
    ways_m += _DETOUR_M * are_blocked(rules, whole.poles_m, pairs)
    away_m, before, _ = dijkstra(
        _graph(pairs, ways_m, count).tocsr(), False, needed, True, min_only=True
    )
    is_kept = (before[pairs] == pairs[:, ::-1]).any(axis=1) | _are_in(pairs, sketch.lines)
    costs = np.where(is_kept, 1e-4, ways_m + away_m[pairs].sum(axis=1))
    return replace(whole, lines=_least_tree(pairs, costs, count))


def rival_lines_m(sketch: Sketch, rules: SpanRules) -> FloatArray:
    """The ends of the lines that are not in the tree, but cost little more than one that is."""
    count, pairs = len(sketch.roles), _possible_lines(sketch)
    is_new = ~_are_in(pairs, sketch.lines)
    costs = line_costs(rules, sketch.poles_m, pairs) + rules.pole * np.where(is_new, 0.1, 1.3)
    return sketch.poles_m[pairs[is_new & _are_in(pairs, _least_tree(pairs, costs, count))]]


def with_line(sketch: Sketch, rules: SpanRules, ends_m: FloatArray) -> tuple[Sketch, FloatArray]:
    """Between the poles nearest to these ends, in place of the dearest line of the loop.

    Also gives the places of the poles at both lines.
    """
    count, new = len(sketch.roles), lengths_m(sketch.poles_m[:, None] - ends_m).argmin(axis=0)
    pairs = np.sort(np.vstack((sketch.lines, new)))
    if new[0] == new[1] or _are_in(pairs[-1:], sketch.lines).any():
        return sketch, ends_m
    costs = np.append(line_costs(rules, sketch.poles_m, pairs[:-1]), -rules.pole / 2) + rules.pole
    is_kept = _are_in(pairs, _least_tree(pairs, costs, count))
    return replace(sketch, lines=pairs[is_kept]), sketch.poles_m[np.append(pairs[~is_kept], new)]


def rooted(sketch: Sketch, root: int) -> PoleTree:
    """Numbered as a crew would walk it: each branch to its end before the next."""
    graph = _graph(sketch.lines, np.ones(len(sketch.lines)), len(sketch.roles))
    order, parents = depth_first_order(graph, root, directed=False)
    parents[root] = root
    ordered = sketch.only(order)
    return PoleTree(
        ordered.poles_m, ordered.roles, np.argsort(order)[parents[order]], ordered.drops
    )


def sketch_of(tree: PoleTree) -> Sketch:
    lines = np.column_stack((tree.parents, np.arange(len(tree.parents))))[1:]
    return Sketch(tree.poles_m, tree.roles, lines, tree.drops)


def pruned(tree: PoleTree) -> PoleTree:
    """Without the branches that lead to no building and no pinned pole."""
    needs = tree.at_poles(np.ones(len(tree.drops))) + (tree.roles == PINNED)
    needs[0] = 1
    is_needed = tree.beyond(needs) > 0.5
    return tree if is_needed.all() else rooted(sketch_of(tree).only(np.flatnonzero(is_needed)), 0)


def with_every_pole(tree: PoleTree, longest_m: float, span_m: float) -> PoleTree:
    """Each line over `longest_m` is cut into equal spans of at most `span_m`."""
    spans = np.where(tree.spans_m > longest_m, np.ceil(tree.spans_m / span_m), 1).astype(np.int64)
    numbers = np.cumsum(spans) - 1  # each pole comes right after those that lead to it
    owners = np.repeat(np.arange(len(spans)), spans)
    to_go = numbers[owners] - np.arange(len(owners))
    back_m = (tree.poles_m[tree.parents] - tree.poles_m)[owners]
    parents = np.arange(len(owners)) - 1
    parents[numbers - spans + 1] = numbers[tree.parents]
    return PoleTree(
        poles_m=tree.poles_m[owners] + back_m * (to_go / spans[owners])[:, None],
        roles=np.where(to_go, FREE, tree.roles[owners]),
        parents=parents,
        drops=np.append(numbers, -1)[tree.drops],
    )


def load_centre(tree: PoleTree, peak_kw: FloatArray) -> int:
    """The pole from which the paths to the loads are shortest, weighted by load."""
    beyond_kw = tree.beyond(tree.at_poles(peak_kw + 1e-9))
    return int(np.flatnonzero(beyond_kw >= beyond_kw[0] * 0.500001).max(initial=0)) * bool(
        beyond_kw[0]
    )


def straightened(
    tree: PoleTree, rules: SpanRules, peak_kw: FloatArray, price_per_kw_m: float
) -> PoleTree:
    """Lines are exchanged while that lowers their cost plus this price on carrying the load.

    The best-sized conductor for a span costs about in proportion to its length times its load.
    """
    sketch, parents = sketch_of(tree), tree.parents.copy()
    pairs, count = _possible_lines(sketch), len(parents)
    _exchange_lines(
        rules,
        tree.poles_m,
        parents,
        np.vstack((pairs, pairs[:, ::-1])),
        price_per_kw_m * tree.at_poles(peak_kw),
        np.zeros((2, count)),
        np.zeros((3, count), np.int64),
    )
    lines = np.column_stack((parents, np.arange(count)))[1:]
    return pruned(rooted(replace(sketch, lines=lines), 0))


def without_branches(tree: PoleTree, is_cut: Mask) -> PoleTree:
    is_gone = tree.along(is_cut.astype(float)) > 0.5
    return pruned(rooted(sketch_of(tree).only(np.flatnonzero(~is_gone)), 0))


def _graph(pairs: Indices, weights: FloatArray, count: int) -> coo_array:
    return coo_array((weights, tuple(pairs.T.astype(np.int32))), shape=(count, count))


def _least_tree(pairs: Indices, costs: FloatArray, count: int) -> Indices:
    tree = minimum_spanning_tree(_graph(pairs, costs, count)).tocoo()
    return np.column_stack((tree.row, tree.col)).astype(np.int64)


def _are_in(pairs: Indices, lines: Indices) -> Mask:
    """Whichever way round they are written."""
    return np.isin(np.sort(pairs) @ (2**32, 1), np.sort(lines) @ (2**32, 1))


def _possible_lines(sketch: Sketch) -> Indices:
    """Those of the triangulation, which holds the shortest tree, and those that there are."""
    count = len(sketch.roles)
    if count < 6:
        return np.column_stack(np.triu_indices(count, 1))
    # Qhull must be kept from points that coincide or lie in one line.
    nudges_m = 0.01 * np.sin(np.arange(count)[:, None] ** 2 * (1.0, 1.7))
    corners = Delaunay(sketch.poles_m + nudges_m, qhull_options="QJ Qbb").simplices
    sides = np.vstack((corners[:, :2], corners[:, 1:], corners[:, ::2], sketch.lines))
    keys = np.unique(np.sort(sides).astype(np.int64) @ (count, 1))
    return np.column_stack(np.divmod(keys, count))


@kernel
def _exchange_lines(
    rules: SpanRules,
    poles_m: FloatTable,
    parents: IntRow,
    pairs: IntTable,
    own_load: FloatRow,
    sums: FloatTable,
    ranks: IntTable,
) -> None:
    """Feed `pole` from `feeder`, and open the loop at the best line on the old path to `pole`."""
    load, path_m, depths = sums[0], sums[1], ranks[0]
    is_stale = True
    for _ in range(_MOST_PASSES):
        has_changed = False
        for pair in range(len(pairs)):
            if is_stale:
                _measure(poles_m, parents, own_load, sums, ranks)
                is_stale = False
            pole, feeder = pairs[pair, 0], pairs[pair, 1]
            fork, other = pole, feeder
            while fork != other:
                if depths[fork] > depths[other]:
                    fork = parents[fork]
                else:
                    other = parents[other]
            change = line_cost(rules, poles_m, pole, feeder)
            turn_m = path_m[feeder] + distance_m(poles_m, pole, poles_m, feeder) + path_m[pole]
            at, passed, cut, best = pole, 0.0, -1, -1e-6 * rules.pole
            while at != fork:
                change += (load[at] - passed) * (turn_m - 2 * path_m[at])
                with_cut = change - line_cost(rules, poles_m, at, parents[at])
                if with_cut < best:
                    cut, best = at, with_cut
                at, passed = parents[at], load[at]
            while cut >= 0 and feeder != cut:
                parents[pole], feeder, pole = feeder, pole, parents[pole]
                has_changed = is_stale = True
        if not has_changed:
            break


@inlined
def _measure(
    poles_m: FloatArray, parents: Indices, own_load: FloatArray, sums: FloatArray, ranks: Indices
) -> None:
    """Each pole's load with all beyond it, its path's length, and its depth."""
    waiting, order, count, listed = 1, 2, len(parents), 0  # the first two are rows of `ranks`
    for pole in range(count):
        sums[0, pole], ranks[waiting, pole] = own_load[pole], 0
    for pole in range(1, count):
        ranks[waiting, parents[pole]] += 1
    for start in range(1, count):
        pole = start
        while pole and ranks[waiting, pole] == 0:
            ranks[order, listed], ranks[waiting, pole], listed = pole, -1, listed + 1
            sums[0, parents[pole]] += sums[0, pole]
            pole = parents[pole]
            ranks[waiting, pole] -= 1
    for at in range(listed - 1, -1, -1):
        pole = ranks[order, at]
        sums[1, pole] = sums[1, parents[pole]] + distance_m(poles_m, pole, poles_m, parents[pole])
        ranks[0, pole] = ranks[0, parents[pole]] + 1
