from milkflow_ui.app.page import tool_page
from milkflow_ui.views.full_pipe import VIEW

tool_page(VIEW)
