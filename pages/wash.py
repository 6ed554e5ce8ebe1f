from milkflow_ui.page import tool_page
from milkflow_ui.views.wash import VIEW

tool_page(VIEW)
