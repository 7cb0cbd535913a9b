"""Every screen, in both languages and both themes."""

from itertools import product

import pytest

from crewapp.language import LANGUAGES
from crewapp.resources import ASSETS
from harness import journeys
from harness.tour import TOURS, crew, office
from tests.sampling import sampled

AXE = ASSETS.parent / "node_modules" / "axe-core" / "axe.min.js"
VIOLATIONS = """async () => {
  const found = [];
  // Until the page's end, the pinned buttons and tabs lie over whatever is scrolling past.
  if (!document.querySelector("#alarms section")) scrollTo(0, document.body.scrollHeight);
  // Only contrast can differ between the themes.
  const runs = { light: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], dark: ["color-contrast", "link-in-text-block"] };
  for (const [theme, runOnly] of Object.entries(runs)) {
    document.documentElement.dataset.theme = theme;
    const { violations } = await axe.run({ runOnly, resultTypes: ["violations"] });
    found.push(...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${theme} ${id} ${html}`)));
  }
  document.documentElement.dataset.theme = "light";
  return found;
}"""
MISFITS = """async () => {
  const found = [];
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((one) => one.checkVisibility() && !one.closest(".unseen, thead, .graph, svg, .tap-shield"));
  for (const target of shown("a, button, summary, select, label.option, label.button, input:not([type=radio], [type=checkbox])")) {
    const { width, height } = target.getBoundingClientRect();
    if (Math.min(width, height) < 47.5) found.push(`small target ${target.outerHTML}`);
  }
  for (const size of ["200%", ""]) {
    document.documentElement.style.fontSize = size;
    // The drawing of the line turns to run down the page a frame later.
    if (document.querySelector("line-fit")) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    for (const one of shown("body *:not(input, select, option)")) {
      const { left, right } = one.getBoundingClientRect();
      const spills = one.scrollWidth > one.clientWidth + 1 && getComputedStyle(one).display !== "inline";
      if (left < 0 || right > innerWidth + 0.5 || spills) found.push(`clipped at ${size} ${one.outerHTML.slice(0, 90)}`);
    }
  }
  return found;
}"""

# Before any scrolling, because he holds the phone out as he finds it. A point that is off the screen has no element.
HIDDEN_CODES = """() => [...document.querySelectorAll(".qr-space, .qr:not(.qr-space *)")].filter((code) => code.checkVisibility()).flatMap((code) => {
  const { left, top, width, height } = code.getBoundingClientRect();
  const across = (start, length) => Array.from({ length: 21 }, (_, step) => start + 1 + ((length - 2) * step) / 20);
  const found = across(left, width).flatMap((x) => across(top, height).map((y) => document.elementFromPoint(x, y)));
  return [...new Set(found.filter((one) => !code.contains(one)).map((one) => (one ? `QR covered by ${one.cloneNode().outerHTML}` : "QR cut off")))];
})"""


def test_a_qr_that_is_partly_covered_or_cut_off_is_noticed(phone):
    journeys.reach_the_plan(phone.install())
    phone.page.goto("/#incident/share")
    phone.page.locator(".qr").wait_for()
    assert phone.page.evaluate(HIDDEN_CODES) == []
    for shift, fault in (("0 340px", "QR covered"), ("-60px 0", "QR cut off")):
        phone.page.locator(".qr-space").evaluate(f"(code) => (code.style.translate = '{shift}')")
        assert any(found.startswith(fault) for found in phone.page.evaluate(HIDDEN_CODES))


def test_hindi_on_an_english_page_is_drawn_in_a_devanagari_font(phone):
    phone.install().page.evaluate("document.fonts.ready")
    browser = phone.context.new_cdp_session(phone.page)
    for domain in ("DOM", "CSS"):
        browser.send(f"{domain}.enable")
    page = browser.send("DOM.getDocument")["root"]["nodeId"]
    switch = browser.send("DOM.querySelector", {"nodeId": page, "selector": "header [lang=hi]"})
    fonts = browser.send("CSS.getPlatformFontsForNode", switch)["fonts"]
    assert [font["familyName"] for font in fonts] == ["Noto Sans Devanagari"]


@pytest.mark.parametrize(
    ("tour", "language"), sampled(list(product(TOURS, LANGUAGES)), (crew, "hi"), (office, "en"))
)
def test_no_screen_fails_axe_is_clipped_hides_a_qr_or_has_a_small_target(line, new_phone, tour, language):
    phone, faults = new_phone(language=language, viewport={"width": 320, "height": 640}), {}
    for screen in tour(phone, line):
        if not phone.page.evaluate("'axe' in window"):
            phone.page.evaluate(AXE.read_text())
        faults[screen] = phone.page.evaluate(HIDDEN_CODES) if tour is crew else []
        faults[screen] += phone.page.evaluate(VIOLATIONS) + phone.page.evaluate(MISFITS)
    assert len(faults) >= 9
    assert not (failing := [f"{screen}: {fault}" for screen, found in faults.items() for fault in found]), (
        "\n".join(failing)
    )
