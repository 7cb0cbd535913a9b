"""A kind of entry is declared once. This declares one, and touches no view, form or template."""

from dataclasses import replace

import pytest

from crewapp.rules.line.kinds import ENTRY_KINDS, EntryKind, EntryPage
from crewapp.station.entry_pages import ENTRY_PAGES
from crewapp.station.wording import EVENT_WORDS


def mark_as_goods(section, state, event):
    return state.with_movement(replace(state.on_line[0], goods=True))


@pytest.mark.parametrize("menu", ["other", "train"])
def test_a_declared_entry_is_offered_recorded_synced_and_audited(monkeypatch, either, settled, menu):
    needs = ("train",) if menu == "train" else ("station",)
    kind = EntryKind(mark_as_goods, "Found to be goods", needs, page=EntryPage("It is goods"), menu=menu)
    neral = either("NRL")
    neral.despatches("101")
    # The last two tables are read off the first when the program starts.
    for table, row in ((ENTRY_KINDS, kind), (ENTRY_PAGES, kind.page), (EVENT_WORDS, kind.words)):
        monkeypatch.setitem(table, "goods", row)
    (offered,) = {link for link in neral.look().links if "/enter/goods" in link}
    neral.records(offered)
    assert "Found to be goods" in neral.look()
    assert settled(neral).on_line[0].goods
