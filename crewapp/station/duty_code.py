"""The code that fills in a crew's duty. It has its own prefix and no signature, so nothing can take it for a paper."""

from urllib.parse import urlencode

_PREFIX = "CRWD:"


def duty_code(section: str, to: str, train: str, *, is_goods: bool) -> str:
    """A despatch may leave "Goods train" unticked without a look, so no train is said to carry passengers."""
    kind = {"train_kind": "goods"} if is_goods else {}
    return _PREFIX + urlencode({"section": section, "to": to, "train": train, **kind})
