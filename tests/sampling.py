"""A sweep keeps a sample in `make test`, and `make test-full` runs the rest."""

import pytest


def sampled(cases, *sample):
    assert all(case in cases for case in sample)
    return [
        pytest.param(
            *(case if isinstance(case, tuple) else [case]), marks=() if case in sample else pytest.mark.full
        )
        for case in cases
    ]
