"""The progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Listener = Callable[[int, int, str], object]
"""Takes the work done, the work in all, and a note."""


@contextmanager
def listening(progress: bool | Listener | None, title: str) -> Iterator[Listener | None]:
    if callable(progress):
        yield progress
        return
    if progress is None:
        progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    if not progress:
        yield None
        return
    # The plain bar also works in notebooks, and needs no widgets.
    from tqdm import tqdm

    with tqdm(desc=title, leave=False, unit="", miniters=0) as bar:

        def show(done: int, total: int, note: str) -> None:
            bar.total = total
            bar.set_postfix_str(note, refresh=False)
            bar.update(done - bar.n)

        yield show
