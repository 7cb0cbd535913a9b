"""A station's code from its name, because an office's lists give either."""

from collections import defaultdict

from sqlalchemy import select

from crewapp.language import N_, Problem
from crewapp.register.database import db
from crewapp.register.models import Station
from crewapp.register.office.columns import squash


class StationNames:
    """The stations in use, as they stood when this was made."""

    def __init__(self) -> None:
        self._codes: set[str] = set()
        self._by_name: dict[str, set[str]] = defaultdict(set)
        in_use = select(Station.code, Station.name, Station.name_hi).where(~Station.is_retired)
        for code, *names in db.session.execute(in_use):
            self._codes.add(code)
            for name in filter(None, names):
                for spelling in (name, name + code, code + name):
                    self._by_name[squash(spelling)].add(code)

    def code_of(self, text: str) -> str:
        """Empty if it names no station. A code comes before a name, and a name that two share is refused."""
        if (code := squash(text).upper()) in self._codes:
            return code
        codes = sorted(self._by_name.get(squash(text), ()))
        if len(codes) > 1:
            raise Problem(
                N_("“{value}” is the name of more than one station: {codes}. Give its code."),
                value=text,
                codes=", ".join(codes),
            )
        return codes[0] if codes else ""
