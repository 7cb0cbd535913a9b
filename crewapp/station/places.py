"""A station and a section, wherever their figures are kept."""

from typing import TYPE_CHECKING, Any

from crewapp.rules.line import SectionRules, State
from crewapp.rules.terms import System


class Named:
    if TYPE_CHECKING:
        name: Any
        name_hi: Any
        km: Any
        phone: Any

    def name_in(self, language: str) -> str:
        return str(self.name_hi if language == "hi" and self.name_hi else self.name)


class SectionFacts:
    if TYPE_CHECKING:
        code: Any
        base_code: Any
        far_code: Any
        base: Any
        far: Any
        system: Any
        up_towards: Any
        running_minutes: Any
        base_km: Any
        far_km: Any
        markers: Any
        speed_limit: Any
        relief_speed: Any
        relief_night_speed: Any

        @property
        def state(self) -> State: ...

    @property
    def rules(self) -> SectionRules:
        return SectionRules(System(self.system), self.base_code, self.far_code, self.speed_limit)

    @property
    def ends(self) -> tuple[str, str]:
        return self.base_code, self.far_code

    def station(self, code: str) -> Named:
        end: Named = self.base if code == self.base_code else self.far
        return end

    def km_of(self, code: str) -> float | None:
        own: float | None = self.base_km if code == self.base_code else self.far_km
        return self.station(code).km if own is None else own

    @property
    def ends_km(self) -> tuple[float | None, float | None]:
        return self.km_of(self.base_code), self.km_of(self.far_code)

    def name_in(self, language: str) -> str:
        return f"{self.base.name_in(language)} – {self.far.name_in(language)}"
