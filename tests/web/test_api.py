import json

import cbor2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewapp.signing import code, keys
from crewapp.signing.fields import FIELDS, KINDS


@pytest.fixture
def ticket(line):
    return line.despatch(followed=True)[0]


def test_the_trust_list_gives_station_keys_to_all_and_crew_keys_only_after_sign_in(line, visit):
    line.enrol("GUARD")
    public = visit().get("/api/v1/trust").json["keys"]
    assert sorted(key["station"] for key in public) == ["AIT", "JTT", "KNH", "KXT", "NRL", "ONR", "WTP"]
    assert all(set(key["jwk"]) == {"kty", "crv", "x", "y"} and len(key["kid"]) == 16 for key in public)
    assert [key["name"] for key in visit("LP").get("/api/v1/trust").json["keys"] if "name" in key] == [
        "Demo Guard"
    ]


@pytest.mark.both_databases
def test_a_ticket_is_live_until_its_train_arrives(line, visit, ticket):
    verdict = visit().verify(ticket.code, station=" jtt", train="101")
    assert (verdict["genuine"], verdict["here"], verdict["status"], verdict["warnings"]) == (
        True,
        "right",
        "issued",
        [],
    )
    line.enter("arrive", "JTT", "101")
    assert visit().verify(ticket.code)["status"] == "cancelled"


def test_a_withdrawn_ticket_is_genuine_but_not_live(line, visit):
    (ticket,) = line.enter("authorise", "NRL", "101", followed=True)
    line.enter("withdraw", "NRL", "101")
    assert [visit().verify(ticket.code)[name] for name in ("genuine", "status")] == [True, "withdrawn"]


@pytest.mark.parametrize(
    ("here", "answer"),
    [
        ({"station": "WTP"}, "wrong-station"),
        ({"section": "JTT-WTP"}, "wrong-section"),
        ({"train": "102"}, "wrong-train"),
        ({}, "not-checked"),
    ],
)
def test_a_ticket_in_the_wrong_place_is_still_genuine(visit, ticket, here, answer):
    assert [visit().verify(ticket.code, **here)[name] for name in ("genuine", "here")] == [True, answer]


def test_an_old_ticket_and_a_blocked_section_are_warned_of(line, visit, ticket):
    line.enter("disabled", "NRL", "101")
    line.wait(12 * 60 + 1)
    assert visit().verify(ticket.code)["warnings"] == ["old", "section-blocked"]


def test_a_key_vouches_only_for_its_owner(line, visit, ticket):
    document = code.read(ticket.code).document
    signers = {
        "wrong-signer": [line.station_key("JTT"), line.enrol("GUARD"), line.enrol("SM-NRL")],
        "unknown-key": [keys.generate()],
        "unsigned": [None],
    }
    for status, candidates in signers.items():
        for key in candidates:
            assert [
                visit().verify(code.write(document, key).text)[name] for name in ("genuine", "status")
            ] == [False, status]


def test_a_string_that_is_no_code_of_ours_gets_a_200(visit):
    assert [visit().verify("https://example.test")[name] for name in ("genuine", "status")] == [
        False,
        "not-ours",
    ]


@pytest.mark.parametrize("body", ["", "[]", '{"code": 1, "records": 1}', "[" * 100_000], ids=len)
@pytest.mark.parametrize("route", ["verify", "sync"])
def test_a_malformed_request_is_told_what_to_send(visit, route, body):
    response = visit().post(f"/api/v1/{route}", data=body)
    assert (response.status_code, "Send a JSON object" in response.json["error"]) == (400, True)


def test_a_batch_past_the_limit_is_refused(visit):
    assert visit().post("/api/v1/sync", json={"records": [""] * 51}).json == {
        "error": "Send at most 50 records at a time."
    }


@pytest.mark.parametrize("number", ["NRL-0001", "nrl 1", "NRL1", "1", " ०००१ "])
def test_a_ticket_is_found_by_its_number_as_people_type_it(visit, ticket, number):
    assert [
        paper["code"]
        for paper in visit("SM-JTT").get("/api/v1/papers", query_string={"number": number}).json["papers"]
    ] == [ticket.code]


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=9) | st.binary(max_size=9),
    st.lists,
    max_leaves=3,
)
PLAUSIBLE = {
    "text": st.sampled_from(["101", "NRL-JTT", "NRL", "AIT-KNH", "protect", "<b>", "{x}", "%"]),
    "term": st.sampled_from(["guard", "{0}", "rear"]),
    "number": st.integers(-5, 5),
    "time": st.sampled_from([0, 1_800_000_000, 7_258_118_399]),
    "flag": st.just(False),
    "bytes": st.sampled_from([b"a", b"b", b"\xff\0"]),
    "metres": st.just([250]),
}


@st.composite
def payloads(draw):
    kind = draw(st.sampled_from(list(KINDS.values())))
    names = {"id", "at", *kind.required, *draw(st.sets(st.sampled_from(list(FIELDS)), max_size=6))}
    fields = {FIELDS[name].key: draw(PLAUSIBLE[FIELDS[name].type]) for name in sorted(names)}
    return cbor2.dumps(
        {1: kind.number}
        | fields
        | draw(st.dictionaries(st.integers(1, 40), ANYTHING, max_size=draw(st.sampled_from([0, 0, 1])))),
        canonical=True,
    )


@pytest.mark.both_databases
def test_made_up_records_never_cause_a_500_or_pass_as_genuine(line, visit, ticket):
    real = code.read(ticket.code)
    wrappings = st.sampled_from([(code.NO_KEY, b""), (real.kid, real.signature), (b"unknown!", bytes(64))])
    made_up = st.builds(
        lambda content, wrapping: code.wrap(wrapping[0], content, wrapping[1]), payloads(), wrappings
    )
    outcomes = set()

    @given(
        st.lists(made_up, min_size=1, max_size=4),
        st.text() | st.text(st.characters(categories=["Cs"])),
        ANYTHING,
    )
    def check(codes, text, other):
        response = visit().post(
            "/api/v1/sync", data=json.dumps({"records": [*codes, text, other]}, default=repr)
        )
        outcomes.update(result["outcome"] for result in response.json["results"])
        assert [visit().verify(tried, train=text)["genuine"] for tried in (codes[0], text)] == [False, False]

    check()
    assert outcomes >= {"stored", "conflict", "rejected"}
    for address in {b"a".hex(), b"b".hex()}:
        assert visit("CONTROL").get(f"/incidents/{address}").status_code == 200
