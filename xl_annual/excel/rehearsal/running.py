"""Starts Excel, takes the steps in turn, and keeps the report up to date in case one never returns."""

import contextlib
import os
import platform
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from importlib import metadata
from pathlib import Path

import xlwings as xw

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import folders
from xl_annual.excel.background import run_folder, standby
from xl_annual.excel.error_messages import explained, start_log, stop_log
from xl_annual.excel.install.doctor import Check, doctor
from xl_annual.excel.jobs import new_path
from xl_annual.excel.live.connection import App
from xl_annual.excel.live.number_formats import Dialect
from xl_annual.excel.rehearsal.stage import Stage, wait
from xl_annual.excel.rehearsal.steps import STEPS, Action
from xl_annual.languages import msgid, number, tr, tr_in, written_date

_LIBRARIES = ("xl-annual", "xlwings", "highspy", "pyomo", "numpy", "scipy")


@dataclass
class Report:
    file: Path
    versions: dict[str, str]
    checks: list[Check] = field(default_factory=list)
    log: str = ""  # the rehearsal's own, which knows only the example

    def save(self, last_line: str) -> None:
        versions = [f"{name}: {version}" for name, version in self.versions.items()]
        title = tr(
            "xl-annual in Excel, {date}. Only the made-up example was used.",
            date=written_date(date.today()),
        )
        text = "\n".join([title, "", *versions, "", *map(str, self.checks), "", last_line, "", self.log])
        # The profile's folder carries the user's name.
        homes = "|".join(re.escape(home) for home in (str(Path.home()), repr(str(Path.home()))[1:-1]))
        self.file.write_text(re.sub(homes, "~", text, flags=re.I), encoding="utf-8")


def rehearse(tell: Callable[[Check], object]) -> Report:
    versions = {tr("System"): platform.platform(), "Python": platform.python_version()}
    versions |= {name: metadata.version(name) for name in _LIBRARIES}
    report = Report(
        new_path(folders.documents(), "xl-annual", tr_in("file name", "in Excel"), ".txt"), versions
    )

    def add(check: Check) -> None:
        report.checks.append(check)
        report.save(tr("The next step has not ended. Excel may be showing a message."))
        tell(check)

    for check in doctor():
        add(check)
    if folders.startup_folder():
        with _scratch() as folder:
            for check in _in_excel(folder, report):
                add(check)
            if not all(check.ok for check in report.checks):
                report.log = folders.log_file().read_text(encoding="utf-8", errors="replace")
    failed = sum(not check.ok for check in report.checks)
    report.save(tr("Checks that failed: {failed} of {all}.", failed=failed, all=len(report.checks)))
    return report


def _in_excel(folder: Path, report: Report) -> Iterator[Check]:
    stages = []

    def start() -> None:
        stages.append(stage := Stage(xw.App(visible=True), folder))
        report.versions |= _versions(stage.app)

    yield _timed(msgid("A second Excel starts"), start)
    passed: set[Action | None] = {None}
    for stage in stages:
        try:
            for step in STEPS:
                if folders.system() == "mac" and not step.on_mac:
                    continue
                if step.needs not in passed:
                    yield Check(step.name, False, tr("It needs an earlier step."), tr("Mend that one first."))
                    continue
                check = _timed(step.name, partial(step.action, stage))
                passed |= {step.action} if check.ok else set()
                yield check
        finally:
            left = _timed(msgid("That Excel is closed again"), stage.leave)
        yield left


def _timed(name: str, action: Callable[[], str | None]) -> Check:
    started = time.monotonic()
    try:
        figure = action()
    except Exception as error:
        words = explained(error)  # which also logs it
        fault = words if isinstance(error, XlAnnualError) else repr(error)
        return Check(name, False, fault, tr("Send the report to whoever supports xl-annual."))
    return Check(name, True, f"{number(time.monotonic() - started, '.1f')} s. {figure or ''}".strip())


def _versions(app: App) -> dict[str, str]:
    return {"Excel": str(app.version), tr("Excel's codes for formats"): " ".join(Dialect.of(app).words)}


@contextlib.contextmanager
def _scratch() -> Iterator[Path]:
    """Meanwhile this process and those that it starts keep their files there, and show no message."""
    with tempfile.TemporaryDirectory(prefix="xl-annual-", ignore_cleanup_errors=True) as folder:
        stop_log()
        os.environ[folders.REHEARSAL] = os.path.realpath(folder)
        start_log()
        try:
            yield Path(os.environ[folders.REHEARSAL])
        finally:
            if (run := run_folder.Run.latest()) and run_folder.under_way():
                run.raise_flag("abandon")
                wait(lambda: not run_folder.under_way(), 30)
            standby.dismiss()
            stop_log()
            del os.environ[folders.REHEARSAL]
