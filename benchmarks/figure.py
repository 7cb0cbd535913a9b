from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    what: str
    unit: str
    ours: float
    baseline: float | None = None
    # Bounds on the ratio, or on the figure itself where there is no baseline.
    at_most: float | None = None
    at_least: float | None = None

    def row(self) -> str:
        judged = self.ours / self.baseline if self.baseline else self.ours
        unit = "×" if self.baseline else f" {self.unit}".rstrip()
        target = ""
        if self.at_most is not None:
            target = f"at most {self.at_most:g}{unit}: {'met' if judged <= self.at_most else 'MISSED'}"
        if self.at_least is not None:
            target = f"at least {self.at_least:.3g}{unit}: {'met' if judged >= self.at_least else 'MISSED'}"
        beside = (f"{self.baseline:.4g} {self.unit}", f"{judged:.2f}×") if self.baseline else ("", "")
        return f"| {' | '.join((self.what, f'{self.ours:.4g} {self.unit}'.rstrip(), *beside, target))} |"
