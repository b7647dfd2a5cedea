"""Which exporter serves a certificate, and whether Coq's checkers can take it at all."""

from sigma3.certificates.checker import (
    BoundCertificate,
    Certificate,
    CheckCertificate,
    CountCertificate,
    RateCertificate,
)
from sigma3.certificates.coq import bounds, circuits, rates
from sigma3.certificates.coq.theory import Theory


def require_within_reach(certificate: Certificate) -> None:
    """Raises `BeyondCoq`. It is quick, so it can come before the certificate is verified."""
    match certificate:
        case CountCertificate() | CheckCertificate():
            circuits.require_within_reach(certificate.circuit)
        case BoundCertificate():
            bounds.require_within_reach(certificate)


def theory_of(certificate: Certificate) -> Theory:
    match certificate:
        case CountCertificate():
            return circuits.theory_of_a_count(certificate)
        case CheckCertificate():
            return circuits.theory_of_a_check(certificate)
        case BoundCertificate():
            return bounds.theory_of_a_bound(certificate)
        case RateCertificate():
            return rates.theory_of_a_rate(certificate)
