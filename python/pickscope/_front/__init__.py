"""The front ends that show a `Viewer` with no window of its own: a notebook, a browser, and what Qt shares with them.

    web.py, ../_widget.py    carry messages to and from a page, which runs viewer.js
    session.py               what the messages mean, with frames.py and uploads.py
    runner.py                when the viewer ticks

Only `runner` is imported with the package. The others need libraries that are slow to import, or optional.
"""

from . import runner  # noqa: F401  The compiled half calls it.
