"""A real phone tells the office that it is ready."""

from harness.servers import eventually


def test_a_phone_that_has_just_been_set_up_is_shown_as_ready_with_its_rules(phone, visit):
    phone.install("GUARD")
    eventually(
        lambda: "1 of 11 people have a phone that is ready" in visit("OFFICER").read("/admin/devices/")
    )
    assert "Ready then: Yes" in visit("OFFICER").read("/admin/devices/?q=Demo+Guard")
