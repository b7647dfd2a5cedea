"""Turns a certificate into a Coq project. None of it is trusted: Coq checks what it writes."""
