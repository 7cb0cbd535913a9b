import re

from crewapp.register.demo import PASSWORD
from harness import journeys
from harness.pictures import pdf_pages
from harness.servers import gunicorn


def first_sign_in(phone, staff_number, one_time):
    phone.sign_in(staff_number, one_time)
    phone.type("Present password", one_time)
    phone.type("New password, at least 10 characters", PASSWORD)
    phone.type("New password again", PASSWORD)
    with phone.page.expect_navigation():
        phone.tap("Change password")


def add(phone, table, *ticks, **fields):
    phone.tap(table, "Add")
    for name, value in fields.items():
        phone.page.locator(f"#{name.rstrip('_')}").fill(value)
    phone.tick(*ticks)
    phone.tap("Save")
    phone.sees("Saved.")


def test_from_an_empty_folder_to_a_verified_ticket_through_the_pages_alone(crewapp, new_phone, tmp_path):
    one_time = re.search("password: (.*)", crewapp("init", "--data", tmp_path / "new").stdout)[1]
    with gunicorn(tmp_path / "new") as served:
        phone = new_phone(served.url)
        first_sign_in(phone, "ADMIN", one_time)
        add(phone, "Stations", code="mae ", name="Matheran", km="20,5")
        add(phone, "Stations", code="AMNA", name="Aman Lodge", km="१८")
        phone.tap("Sections", "Add")
        phone.page.wait_for_load_state()
        phone.page.locator("#from").fill("lodge")
        phone.page.locator("#from-list option[value=AMNA]").wait_for(state="attached")
        add(
            phone,
            "Sections",
            "Train-staff and Ticket System",
            "Narrow gauge",
            "Green",
            from_="mae",
            to="amna",
            up_towards="amna",
            running_minutes="15",
        )
        passwords = {}
        for number, station in (("007", "MAE"), ("008", "AMNA")):
            add(
                phone,
                "People",
                "Station Master",
                staff_number=number,
                name=f"Master {station}",
                station=station,
            )
            phone.tap("Give a one-time password")
            passwords[number] = phone.page.locator(".secret").inner_text()
        phone.tap("Sign out")
        phone.sees("Train stopped")

        first_sign_in(phone, "007", passwords["007"])
        phone.tap("Open MAE-AMNA")
        journeys.authorise(phone, "52154", "Yes")
        form = phone.page.locator("form[target=_blank]")
        ticket = phone.page.request.post(
            form.get_attribute("action"), form={"csrf_token": form.locator("input").input_value()}
        ).body()
        journeys.departs(phone)

        first_sign_in(phone, "008", passwords["008"])
        phone.scan(pdf_pages(ticket)[0], by_camera=True)
        for words in ("Signed by Matheran", "Right for Aman Lodge", "Issued, and not cancelled"):
            phone.sees(words)
