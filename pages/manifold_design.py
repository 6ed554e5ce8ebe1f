from milkflow_ui.page import tool_page
from milkflow_ui.views.manifold_design import VIEW

tool_page(VIEW)
