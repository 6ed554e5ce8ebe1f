"""What a release offered and today's code no longer uses. Nothing else may depend on it.

`names.py` lists it, `attach.py` puts it back where it was, and the other files hold adapters,
which are imported on first use. docs/api.md says how to retire a name.
"""
