"""A browser that cannot run the desk is not offered it. Chromium stands in, with one thing taken away."""

import pytest

LACKS = {
    "module workers": "Worker = class extends Worker { constructor(address) { super(address); } }",
    "WebAssembly's exceptions": "delete WebAssembly.Tag",
    "what came with Safari 16.4": "HTMLScriptElement.supports = (type) => type !== 'importmap'",
}


@pytest.mark.parametrize("lack", LACKS)
def test_a_browser_that_lacks_what_the_desk_needs_is_told_so(phone, lack):
    phone.sign_in("SM-NRL")
    phone.page.goto("/desk")
    phone.sees("Make this browser the desk")
    phone.page.add_init_script(LACKS[lack])
    phone.page.reload()
    phone.sees("This browser cannot be a desk.")
