import streamlit as st

from milkflow_ui.views.glossary import GLOSSARY
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.header import show_header

show_header("Glossary", "The terms used in this app.")
st.html(markup.terms(GLOSSARY), width=760)
