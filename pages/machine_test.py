from milkflow_ui.app._machine_test_page import machine_test_page
from milkflow_ui.views.machine_test import VIEW

machine_test_page(VIEW)
