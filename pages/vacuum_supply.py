from milkflow_ui.app.page import tool_page
from milkflow_ui.views.vacuum_supply import VIEW

tool_page(VIEW)
