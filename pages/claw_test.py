from milkflow_ui.page import tool_page
from milkflow_ui.views.claw_test import VIEW

tool_page(VIEW)
