from dataclasses import fields
from random import Random

import pytest
from hypothesis import HealthCheck, settings

import fuzzyda as fz

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def limits():
    """`fz.limits`, put back as it was after the test."""
    before = {field.name: getattr(fz.limits, field.name) for field in fields(fz.limits)}
    yield fz.limits
    for name, value in before.items():
        setattr(fz.limits, name, value)


@pytest.fixture(autouse=True)
def progress_file(tmp_path, monkeypatch):
    """Each test has a progress file of its own."""
    monkeypatch.setenv("FUZZYDA_PROGRESS", str(tmp_path / "kept" / "progress.json"))
    return tmp_path / "kept" / "progress.json"


@pytest.fixture(autouse=True)
def seeded_secrets(monkeypatch):
    """Each exam of a test has another secret, and the same one in every run of the test."""
    chance = Random(0)
    monkeypatch.setattr("fuzzyda.exams.writing.token_hex", lambda n: chance.randbytes(n).hex())
