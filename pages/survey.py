from milkflow_ui.page import tool_page
from milkflow_ui.views.survey import VIEW

tool_page(VIEW)
