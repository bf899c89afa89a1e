"""The thesis's tables, with its values in brackets."""

from formulations.time_indexed.bounding import gap_closed, relative_gap
from papers.leffler.markdown import counts, percent, table
from papers.leffler.printed import PRINTED, WITH_MEAN_PRECEDENCE
from papers.leffler.runs import OURS, THESIS, Loop, Study


def bounds(study: Study) -> str:
    """Table 4.5"""
    rows = []
    for name, run in _thesis(study).items():
        printed = PRINTED[name]
        ours = study.loop(name, "ti-make", OURS)
        after = f"{run.after:.3f} ({printed.after:.3f})"
        gaps = (
            f"{percent(mine)} ({percent(theirs)})"
            for mine, theirs in zip(
                _gaps(run.before, run.after, printed.best),
                _gaps(printed.before, printed.after, printed.best),
                strict=True,
            )
        )
        before = f"{run.before:.3f} ({printed.before:.3f})"
        rows.append([_label(name), printed.best, before, after, *gaps, _bound_and_time(ours)])
    gap_names = ["mipgap before", "mipgap after", "piogap"]
    return table(["problem", "z*", "LB before", "LB after", *gap_names, "our rules"], rows)


def agreement(study: Study) -> str:
    runs = _thesis(study)
    same = sum(round(run.before, 3) == PRINTED[name].before for name, run in runs.items())
    met = sum(round(run.after, 3) >= PRINTED[name].after for name, run in runs.items())
    return (
        f'Of {len(runs)} instances, "LB before" matches to three decimals on {same}, and '
        f'"LB after" is met or exceeded on {met}.'
    )


def times(study: Study) -> str:
    """Tables 4.6 and 4.7"""
    rows = []
    for name, run in _thesis(study).items():
        printed, separation = PRINTED[name], sum(run.separations)
        ours = run.first_lp, run.seconds - run.first_lp - separation, separation, run.seconds
        seconds = (f"{a:.1f} ({b:,})" for a, b in zip(ours, printed.seconds, strict=True))
        cuts = f"{counts(run.cuts)} ({counts(printed.cuts)})"
        rows.append([_label(name), *seconds, f"{run.end} ({printed.end})", cuts])
    header = ["problem", "first LP", "later LPs", "separation", "total", "end", "cuts by round"]
    return table(header, rows)


def tardiness(study: Study) -> str:
    """Tables 4.2 to 4.4, on other due dates."""
    rows = []
    for name in study.names:
        run = study.loop(name, "ti-tard", THESIS)
        best = study.best(name, "ti-tard")
        before, after, closed = map(percent, _gaps(run.before, run.after, best))
        values = (f"{value:.3f}" for value in (best, run.before, run.after))
        closed += f" ({percent(PRINTED[name].tardiness_piogap)})"
        end = f"{run.seconds:.1f}", run.end, counts(run.cuts)
        rows.append([_label(name), *values, before, after, closed, *end])
    header = ["z*", "LB before", "LB after", "mipgap before", "mipgap after", "piogap"]
    return table(["problem", *header, "seconds", "end", "cuts by round"], rows)


def _thesis(study: Study) -> dict[str, Loop]:
    return {name: study.loop(name, "ti-make", THESIS) for name in study.names}


def _gaps(before: float, after: float, best: float) -> list[float | None]:
    return [relative_gap(before, best), relative_gap(after, best), gap_closed(before, after, best)]


def _label(name: str) -> str:
    return name + " prec" * (name in WITH_MEAN_PRECEDENCE)


def _bound_and_time(run: Loop) -> str:
    return f"{run.after:.3f} in {run.seconds:.1f} s" + ", time limit" * (run.end == "time limit")
