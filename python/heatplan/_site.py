"""The functions of a live site."""

from __future__ import annotations

from . import _running
from ._documented import documented
from ._progress import Listener
from ._result import Result
from ._types import File, Time


@documented
def run(
    site: File,
    *,
    now: Time | None = None,
    strict: bool = False,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Does what is due for a live `site`, and lists it under `.summary["done"]`."""
    return _running.run(run, locals())


@documented
def serve(
    site: File,
    *,
    port: int | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Serves the control room's page of a `site`, until it is interrupted."""
    return _running.run(serve, locals())


@documented
def rerun(
    site: File,
    decision: str,
    *,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Makes a past `decision` of a `site` again, from what was known then."""
    return _running.run(rerun, locals())


@documented
def export(site: File, *, out: File, threads: int | None = None) -> Result:
    """Writes all that a `site` knows to the new folder `out`, as CSV files."""
    return _running.run(export, locals())


@documented
def backup(site: File, *, out: File, threads: int | None = None) -> Result:
    """Copies the database of a `site` to the new file `out`, even while it runs."""
    return _running.run(backup, locals())
