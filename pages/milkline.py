from milkflow_ui.page import tool_page
from milkflow_ui.views.milkline import VIEW

tool_page(VIEW)
