"""P-256 keys and ES256 signatures, in the raw forms that COSE and WebCrypto use."""

import base64
import hashlib
from functools import lru_cache

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, utils

PrivateKey = ec.EllipticCurvePrivateKey

KID_BYTES = 8
_SCALAR_BYTES = 32
_ES256 = ec.ECDSA(hashes.SHA256())


def generate() -> PrivateKey:
    return ec.generate_private_key(ec.SECP256R1())


def private_bytes(key: PrivateKey) -> bytes:
    return key.private_numbers().private_value.to_bytes(_SCALAR_BYTES)


def load_private(scalar: bytes) -> PrivateKey:
    return ec.derive_private_key(int.from_bytes(scalar), ec.SECP256R1())


def public_point(key: PrivateKey) -> bytes:
    return key.public_key().public_bytes(
        serialization.Encoding.X962, serialization.PublicFormat.UncompressedPoint
    )


@lru_cache(maxsize=4096)
def load_public(point: bytes) -> ec.EllipticCurvePublicKey:
    """Raises ValueError unless the bytes are an uncompressed point on the curve."""
    if len(point) != 1 + 2 * _SCALAR_BYTES:
        raise ValueError("not an uncompressed P-256 point")
    return ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), point)


def key_id(point: bytes) -> bytes:
    return hashlib.sha256(point).digest()[:KID_BYTES]


def jwk(point: bytes) -> dict[str, str]:
    x, y = (base64.urlsafe_b64encode(half).rstrip(b"=").decode() for half in (point[1:33], point[33:]))
    return {"kty": "EC", "crv": "P-256", "x": x, "y": y}


def sign(key: PrivateKey, message: bytes) -> bytes:
    r, s = utils.decode_dss_signature(key.sign(message, _ES256))
    return r.to_bytes(_SCALAR_BYTES) + s.to_bytes(_SCALAR_BYTES)


def verifies(point: bytes, message: bytes, signature: bytes) -> bool:
    r, s = int.from_bytes(signature[:_SCALAR_BYTES]), int.from_bytes(signature[_SCALAR_BYTES:])
    try:
        load_public(point).verify(utils.encode_dss_signature(r, s), message, _ES256)
    except InvalidSignature:
        return False
    return True
