"""A network as maps, a bill of quantities and schedules."""

from collections.abc import Iterator, Mapping

from gridplanner.project.numbers import brief, counted, fixed, percent
from gridplanner.project.words import tr
from gridplanner.reports.views.panels import (
    NOTHING,
    Figure,
    NetworkMap,
    Plot,
    Scale,
    Sheet,
    Trace,
    View,
)
from gridplanner.reports.views.tables import Column, Table, in_percent
from gridplanner.studies.details.network import NetworkDetail, building_name, pole_name

MAP = tr("Map")
_DEGREE_DECIMALS = 7  # about a centimetre


def network_views(detail: NetworkDetail, currency: str) -> Iterator[View]:
    yield View(MAP, [NetworkMap(tr("Poles, and lines by conductor"), detail)])
    yield View(tr("Bill"), [_bill(detail, currency), _life_cycle(detail, currency)])
    if detail.budget.connections:
        by_voltage = NetworkMap(tr("Lines by voltage drop"), detail, by_voltage=True)
        yield View(tr("Voltage"), [by_voltage, _profile(detail), _feeders(detail)])
    yield View(tr("Poles"), [_poles(detail)])
    yield View(tr("Buildings"), [_buildings(detail)])


def network_figures(metrics: Mapping[str, float | None], currency: str) -> list[Figure]:
    """Four of them: a network has no proven gap to show."""
    captions = (
        tr("Capital, {currency}", currency=currency),
        tr("Poles"),
        tr("Worst voltage drop"),
        tr("Connected"),
    )
    if (capital := metrics.get("capital")) is None:
        return [Figure(caption) for caption in captions]
    each, homes = metrics["capital_per_connection"], metrics["home_systems"] or 0
    with_home_systems = "+ " + counted(homes, tr("home system"), tr("home systems"))
    return [
        Figure(
            captions[0],
            fixed(capital),
            NOTHING if each is None else tr("{price} a connection", price=brief(each)),
        ),
        Figure(
            captions[1],
            fixed(metrics["poles"] or 0),
            tr("{km} km of line", km=brief((metrics["line_m"] or 0) / 1000)),
        ),
        Figure(
            captions[2],
            percent(metrics["worst_voltage_drop"] or 0, 2),
            tr("{loss} of energy lost", loss=percent(metrics["loss_share"] or 0, 2)),
        ),
        Figure(
            captions[3],
            fixed(metrics["connections"] or 0),
            with_home_systems if homes else tr("buildings"),
        ),
    ]


def _bill(detail: NetworkDetail, currency: str) -> Sheet:
    bill = detail.bill
    columns: list[Column] = [
        (tr("Item"), 0, [line.name for line in bill]),
        (tr("Unit"), 0, [line.unit or tr("each") for line in bill]),
        (tr("Quantity"), 0, [line.quantity if line.quantity >= 1 else "< 1" for line in bill]),
        (tr("Unit price {currency}", currency=currency), 2, [line.unit_price for line in bill]),
        (
            tr("Cost {currency}", currency=currency),
            0,
            [line.quantity * line.unit_price for line in bill],
        ),
    ]
    title = tr("Bill of quantities. Lengths are on the map, with nothing added for sag or ends")
    return Sheet(title, Table.of_columns(columns, 2).totalled(4), is_key=True)


def _life_cycle(detail: NetworkDetail, currency: str) -> Sheet:
    columns: list[Column] = [
        (tr("Cost"), 0, list(detail.life_cycle)),
        (tr("Present cost {currency}", currency=currency), 0, list(detail.life_cycle.values())),
    ]
    return Sheet(tr("Over the project"), Table.of_columns(columns).totalled(1))


def _profile(detail: NetworkDetail) -> Plot:
    poles = detail.poles
    worst = max((b for b in detail.buildings if b.pole >= 0), key=lambda b: b.voltage_drop)
    path = [worst.pole]
    while path[0]:
        path.insert(0, poles[path[0]].parent)
    along_m = [0.0]
    for length_m in (*(poles[at].span_m for at in path[1:]), worst.drop_m):
        along_m.append(along_m[-1] + max(length_m, 0.001))
    drops = [*(poles[at].voltage_drop for at in path), worst.voltage_drop]
    traces = [Trace(tr("Drop on the worst phase"), [100 * drop for drop in drops], is_line=True)]
    if (limit := detail.max_voltage_drop) is not None:
        traces.append(Trace(tr("Limit"), [100 * limit] * len(drops), "unserved", is_line=True))
    title = tr("Voltage drop on the way to the worst customer")
    return Plot(title, "%", Scale(along_m, "m"), traces, tr("From the power house"))


def _feeders(detail: NetworkDetail) -> Sheet:
    heads, line_m, worst = [0], dict[int, float](), dict[int, float]()
    for at, pole in enumerate(detail.poles[1:], 1):
        heads.append(head := heads[pole.parent] or at)
        line_m[head] = line_m.get(head, 0.0) + pole.span_m
    for building in (each for each in detail.buildings if each.pole > 0):
        head = heads[building.pole]
        worst[head] = max(worst.get(head, 0.0), building.voltage_drop)
    firsts = [detail.poles[head] for head in line_m]
    columns: list[Column] = [
        (tr("First pole"), 0, [pole_name(head) for head in line_m]),
        (tr("Conductor"), 0, [detail.cables[pole.conductor].name for pole in firsts]),
        (tr("Customers"), 0, [pole.customers for pole in firsts]),
        (tr("Line m"), 0, list(line_m.values())),
        (tr("Load kW"), 1, [pole.load_kw for pole in firsts]),
        (tr("Current A"), 1, [pole.current_a for pole in firsts]),
        (tr("Worst drop %"), 1, in_percent(worst.get(head, 0.0) for head in line_m)),
    ]
    return Sheet(tr("Feeders from the power house"), Table.of_columns(columns, 2))


def _poles(detail: NetworkDetail) -> Sheet:
    poles, drops = detail.poles, [0] * len(detail.poles)
    for building in (each for each in detail.buildings if each.pole >= 0):
        drops[building.pole] += 1
    names = [
        tr("{pole} (installed)", pole=pole_name(at)) if pole.is_installed else pole_name(at)
        for at, pole in enumerate(poles)
    ]
    spans = poles[1:]
    columns: list[Column] = [
        (tr("Pole"), 0, names),
        (tr("From"), 0, [None, *(pole_name(pole.parent) for pole in spans)]),
        (tr("Conductor"), 0, [None, *(detail.cables[pole.conductor].name for pole in spans)]),
        (tr("Phase"), 0, [pole.phase for pole in poles]),
        (tr("Latitude"), _DEGREE_DECIMALS, [pole.latitude for pole in poles]),
        (tr("Longitude"), _DEGREE_DECIMALS, [pole.longitude for pole in poles]),
        (tr("Span m"), 1, [None, *(pole.span_m for pole in spans)]),
        (tr("Drops"), 0, drops),
        (tr("Current A"), 1, [None, *(pole.current_a for pole in spans)]),
        (tr("Voltage drop %"), 1, in_percent(pole.voltage_drop for pole in poles)),
    ]
    return Sheet(tr("Pole schedule, on WGS 84"), Table.of_columns(columns, 4))


def _buildings(detail: NetworkDetail) -> Sheet:
    """Those that are not connected come first."""
    numbered = sorted(enumerate(detail.buildings), key=lambda pair: pair[1].pole >= 0)
    homes = [home for _, home in numbered]
    unconnected = {True: tr("Solar home system"), False: tr("Nothing")}
    served_by = [
        pole_name(home.pole) if home.pole >= 0 else unconnected[home.has_home_system]
        for home in homes
    ]
    columns: list[Column] = [
        (tr("Building"), 0, [building_name(at, home.name) for at, home in numbered]),
        (tr("Group"), 0, [home.group for home in homes]),
        (tr("Served by"), 0, served_by),
        (tr("Phase"), 0, [home.phase for home in homes]),
        (tr("Latitude"), _DEGREE_DECIMALS, [home.latitude for home in homes]),
        (tr("Longitude"), _DEGREE_DECIMALS, [home.longitude for home in homes]),
        (tr("Drop m"), 1, [home.drop_m if home.phase else None for home in homes]),
        (tr("Voltage drop %"), 1, [100 * h.voltage_drop if h.phase else None for h in homes]),
    ]
    return Sheet(tr("How each building is served"), Table.of_columns(columns, 4), is_appendix=True)
