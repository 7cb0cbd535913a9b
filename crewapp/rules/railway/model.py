"""One edition of a railway's own rules, as read from its file."""

from dataclasses import dataclass
from datetime import date

from crewapp.language import N_, translate


@dataclass(frozen=True)
class Text:
    en: str
    hi: str

    def said_in(self, language: str) -> str:
        return self.hi if language == "hi" else self.en


@dataclass(frozen=True)
class Words:
    text: Text
    # The railway and its rule number.
    cites: Text


@dataclass(frozen=True, eq=False)
class Railway:
    # A digest of what the file says, so that comments and line endings make no new edition.
    digest: str
    # What a phone's records call it. An installation gives each of its editions its own.
    mark: str
    name: Text
    edition: Text
    date: date
    source: Text
    # By named place (places.py).
    words: dict[str, Words]
    secures_first: bool
    # In km/h, by day and by night.
    relief_speeds: tuple[int, int] | None
    # The file itself, comments and all.
    toml: str
    # A gradient of "1 in" this figure, or any lower one, is steep.
    steep_one_in: int | None = None

    def title(self, language: str) -> str:
        return translate(
            N_("{railway}, edition {edition}"),
            language,
            railway=self.name.said_in(language),
            edition=self.edition.said_in(language),
        )

    def hindi(self) -> dict[str, str]:
        texts = (text for words in self.words.values() for text in (words.text, words.cites))
        return {text.en: text.hi for text in (self.name, self.edition, *texts)}
