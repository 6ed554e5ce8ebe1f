from milkflow_ui.page import tool_page
from milkflow_ui.views.full_pipe import VIEW

tool_page(VIEW)
