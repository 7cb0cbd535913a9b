"""A browser that cannot run the desk is not offered it. Chromium stands in, with one thing taken away."""

import pytest

LACKS = {
    "module workers": "Worker = class { constructor() {} }",
    "WebAssembly's exceptions": "delete WebAssembly.Tag",
    "Safari 16.4's syntax": """RegExp = new Proxy(RegExp, { construct(real, given) {
      if (String(given[0]).includes("(?<=")) throw new SyntaxError();
      return new real(...given);
    } })""",
}


@pytest.mark.parametrize("lack", LACKS)
def test_a_browser_that_lacks_what_the_desk_needs_is_told_so(phone, lack):
    phone.sign_in("SM-NRL")
    phone.page.goto("/desk")
    phone.sees("Make this browser the desk")
    phone.page.add_init_script(LACKS[lack])
    phone.page.reload()
    phone.sees("This browser cannot be a desk.")
