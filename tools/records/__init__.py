"""The parts of `tools/ship_records.py`."""
