import json
import subprocess
import sys
from pathlib import Path

import base45

# cwt needs an older cbor2 than ours, so `make test` installs it apart.
LIBRARY = Path(sys.prefix, "cose")
VERIFY = """
import json, sys
sys.path.insert(0, sys.argv[1])
from cwt import COSE, COSEKey
given = json.load(sys.stdin)
key = COSEKey.from_jwk(given["jwk"] | {"alg": "ES256"})
key = COSEKey.new(key.to_dict() | {2: bytes.fromhex(given["kid"])})
print(COSE.new().decode(bytes.fromhex(given["message"]), key).hex())
"""


def test_another_cose_library_verifies_our_ticket_with_the_published_key(line, visit):
    (ticket,) = line.despatch(train="52103", followed=True)
    (key,) = [key for key in visit().get("/api/v1/trust").json["keys"] if key["station"] == "NRL"]
    message = base45.b45decode(ticket.code.removeprefix("CRW1:"))

    def verify(message):
        given = json.dumps(key | {"message": message.hex()})
        return subprocess.run(
            [sys.executable, "-c", VERIFY, LIBRARY], input=given, capture_output=True, text=True
        )

    assert b"52103".hex() in verify(message).stdout
    assert "VerifyError" in verify(message.replace(b"52103", b"52104")).stderr
