from milkflow_ui.page import tool_page
from milkflow_ui.views.manifold import VIEW

tool_page(VIEW)
