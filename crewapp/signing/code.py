"""`CRW1:` + Base45 (RFC 9285) of a tagged COSE_Sign1 (RFC 9052) with ES256."""

import hashlib
from dataclasses import dataclass

import base45
import cbor2

from crewapp.signing import keys, payload
from crewapp.signing.payload import Document, NotOurCode

PREFIX = "CRW1:"
MAX_CODE_LENGTH = 8000
# A phone that nobody has signed in on writes this key id and an empty signature.
NO_KEY = bytes(keys.KID_BYTES)

_SIGN1_TAG = 18
_ALGORITHM, _KEY_ID, _ES256 = 1, 4, -7
_SIGNATURE_BYTES = 64


@dataclass(frozen=True)
class Code:
    text: str
    kid: bytes
    payload: bytes
    signature: bytes
    document: Document

    @property
    def digest(self) -> str:
        """Covers the payload alone, because an ECDSA signature can be rewritten and stay valid."""
        return hashlib.sha256(self.payload).hexdigest()

    def is_signed_by(self, point: bytes) -> bool:
        return keys.verifies(point, _to_be_signed(self.kid, self.payload), self.signature)


def _protected(kid: bytes) -> bytes:
    return cbor2.dumps({_ALGORITHM: _ES256, _KEY_ID: kid})


def _to_be_signed(kid: bytes, content: bytes) -> bytes:
    return cbor2.dumps(["Signature1", _protected(kid), b"", content])


def _envelope(kid: bytes, content: bytes, signature: bytes) -> bytes:
    return cbor2.dumps(cbor2.CBORTag(_SIGN1_TAG, [_protected(kid), {}, content, signature]))


def wrap(kid: bytes, content: bytes, signature: bytes) -> str:
    return PREFIX + str(base45.b45encode(_envelope(kid, content, signature)), "ascii")


def write(document: Document, key: keys.PrivateKey | None) -> Code:
    content = payload.encode(document)
    kid = keys.key_id(keys.public_point(key)) if key else NO_KEY
    return read(wrap(kid, content, keys.sign(key, _to_be_signed(kid, content)) if key else b""))


def read(text: str) -> Code:
    """Raises NotOurCode. Reading says nothing about the signature: see verdict.py."""
    if len(text) > MAX_CODE_LENGTH:
        raise NotOurCode(f"longer than {MAX_CODE_LENGTH} characters")
    # A space is a Base45 digit, but never the last one, so trimming is safe.
    text = text.strip().upper()
    if not text.startswith(PREFIX):
        raise NotOurCode(f"does not start with {PREFIX}")
    try:
        data = base45.b45decode(text.removeprefix(PREFIX))
    except ValueError as error:
        raise NotOurCode("not Base45") from error
    match payload.load_cbor(data):
        case cbor2.CBORTag(value=[bytes(protected), _, bytes(content), bytes(signature)]):
            kid = protected[-keys.KID_BYTES :]
        case _:
            raise NotOurCode("not a COSE_Sign1")
    # Rebuilding it rules out any other tag, algorithm or header, and trailing bytes.
    if data != _envelope(kid, content, signature):
        raise NotOurCode("not a COSE_Sign1 with ES256 and an 8-byte key id, or has trailing bytes")
    if len(signature) != (0 if kid == NO_KEY else _SIGNATURE_BYTES):
        raise NotOurCode("the signature has the wrong length")
    return Code(text, kid, content, signature, payload.decode(content))
