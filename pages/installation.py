from milkflow_ui.app.page import tool_page
from milkflow_ui.views.installation import VIEW

tool_page(VIEW)
