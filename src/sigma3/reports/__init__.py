"""Results as text, JSON, tables and pictures.

A `*_report` module words a result as a `model.Document`, and a `render_*` module sets any document
in one format. Neither runs an engine or derives a bound: the analysis gives them their facts.
"""
