"""What each tool shows. Nothing here imports Streamlit, so reports can use it too."""
