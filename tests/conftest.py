import gc
import sys
from functools import cache

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.filter_too_much, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the collector from rescanning every imported module, as the server does."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def own_print_options():
    """Importing wntr sets NumPy's precision to 3, which would fail the doctests after it."""
    with np.printoptions():
        yield


@pytest.fixture(scope="session", autouse=True)
def one_component_scan():
    """Each AppTest would read every installed package's metadata again, with the same result."""
    if "streamlit.testing.v1" in sys.modules:  # Other runs are spared importing Streamlit.
        from streamlit.components.v2 import manifest_scanner as scanner

        scanner.scan_component_manifests = cache(scanner.scan_component_manifests)
