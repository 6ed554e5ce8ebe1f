from milkflow_ui.page import tool_page
from milkflow_ui.views.hose_choice import VIEW

tool_page(VIEW)
