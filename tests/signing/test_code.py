import base45
import cbor2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewapp.signing import code, keys, payload
from crewapp.signing.payload import NotOurCode
from crewapp.signing.verdict import Signature, TrustedKey, signature_of

KEY = keys.load_private(bytes(range(1, 33)))
TRUSTED = TrustedKey(keys.public_point(KEY), "NRL", None, 0, None)
TICKET = {
    "kind": "ticket",
    "id": b"12345678",
    "at": 1000,
    "section": "NRL-JTT",
    "station": "NRL",
    "to": "JTT",
    "train": "101",
    "serial": 7,
}
SIGNED = code.write(TICKET, KEY)
ENVELOPE = base45.b45decode(SIGNED.text[5:])
CURVE_ORDER = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551


def as_text(envelope):
    return "CRW1:" + base45.b45encode(envelope).decode()


def is_genuine(text):
    try:
        read = code.read(text)
    except NotOurCode:
        return False
    return signature_of(read, TRUSTED if read.kid == SIGNED.kid else None) == Signature.GENUINE


def test_a_code_is_read_back_even_in_lower_case_with_a_line_break():
    assert code.read(f" {SIGNED.text.lower()}\r\n").document == TICKET
    assert is_genuine(SIGNED.text)


def test_a_rewritten_signature_stays_valid_and_keeps_the_digest():
    flipped = SIGNED.signature[:32] + (CURVE_ORDER - int.from_bytes(SIGNED.signature[32:])).to_bytes(32)
    twin = code.read(code.wrap(SIGNED.kid, SIGNED.payload, flipped))
    assert is_genuine(twin.text)
    assert (twin.text != SIGNED.text, twin.digest) == (True, SIGNED.digest)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("CRW1:" + "0" * 8000, "longer than 8000"),
        (as_text(b"\x81" * 500 + b"\0"), "at most 3 levels"),
        (as_text(ENVELOPE + b"\0"), "trailing bytes|not CBOR"),
        (as_text(ENVELOPE[1:]), "not a COSE_Sign1"),
        (as_text(b"\xd1" + ENVELOPE[1:]), "not a COSE_Sign1"),
        (as_text(ENVELOPE.replace(b"\xa2\x01\x26", b"\xa2\x01\x27")), "ES256"),
        (code.wrap(SIGNED.kid, SIGNED.payload, b""), "wrong length"),
        (code.wrap(code.NO_KEY, payload.encode(TICKET | {"note": "x" * 101}), b""), "note"),
        (code.wrap(code.NO_KEY, payload.encode(TICKET | {"strokes": bytes(4001)}), b""), "strokes"),
        (code.wrap(code.NO_KEY, payload.encode(TICKET | {"train": ""}), b""), "train is missing"),
    ],
    ids=lambda value: value[:20],
)
def test_a_code_past_a_limit_or_in_another_form_is_refused_with_the_cause(text, cause):
    with pytest.raises(NotOurCode, match=cause):
        code.read(text)


def test_a_field_from_a_later_release_is_passed_over():
    later = cbor2.dumps(cbor2.loads(SIGNED.payload) | {99: "new"}, canonical=True)
    assert code.read(code.wrap(code.NO_KEY, later, b"")).document == TICKET


def test_no_single_flipped_bit_leaves_it_genuine():
    for bit in range(len(ENVELOPE) * 8):
        assert not is_genuine(as_text((int.from_bytes(ENVELOPE) ^ 1 << bit).to_bytes(len(ENVELOPE)))), bit


@given(st.integers(0, len(ENVELOPE)), st.integers(0, 8), st.binary(max_size=8))
def test_no_spliced_code_is_genuine(start, removed, inserted):
    spliced = ENVELOPE[:start] + inserted + ENVELOPE[start + removed :]
    assert is_genuine(as_text(spliced)) == (spliced == ENVELOPE)


@given(st.text() | st.text().map("CRW1:".__add__) | st.binary().map(as_text))
def test_random_input_is_never_genuine(text):
    assert not is_genuine(text)


def test_a_check_code_is_found_again_as_people_copy_it():
    lowest, highest = code.digest_range(
        code.check_code(SIGNED.digest).lower().replace("0", "o").replace("-", " ")
    )
    assert lowest <= SIGNED.digest <= highest
