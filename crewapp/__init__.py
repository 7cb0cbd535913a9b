"""Offline breakdown guidance and a verified ticket register for single railway lines."""

import sys

# A desk's browser runs only today's code.
if sys.platform != "emscripten":
    from crewapp import old_names

    old_names.install()
