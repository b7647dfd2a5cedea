import bz2
import gzip
import lzma

import pytest

import sigma3
from sigma3.certificates import checker
from sigma3.certificates.checker import loading

COMPRESSORS = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
pytestmark = pytest.mark.parametrize("suffix", COMPRESSORS)


def test_the_name_compresses_a_certificate(suffix, tmp_path):
    plain = tmp_path / "c.json"
    packed = tmp_path / f"c.json{suffix}"
    for path in (plain, packed):
        sigma3.certify_bound(sigma3.bound(8), path)
    assert COMPRESSORS[suffix].decompress(packed.read_bytes()) == plain.read_bytes()
    assert sigma3.verify(packed).claims["count_at_most"] == "36"
    assert checker.main([str(packed)]) == 0


def test_a_damaged_file_is_no_certificate(suffix, tmp_path):
    whole = COMPRESSORS[suffix].compress(str(list(range(1000))).encode())
    for damaged in (whole[:-9], whole[:20] + bytes(20) + whole[40:]):
        (tmp_path / "c").write_bytes(damaged)
        with pytest.raises(sigma3.InputError, match="cannot be read"):
            sigma3.verify(tmp_path / "c")


def test_the_limits_hold_while_it_is_unpacked(suffix, tmp_path, monkeypatch):
    (tmp_path / "c").write_bytes(COMPRESSORS[suffix].compress(b" " * (1 << 20)) * 200)
    with pytest.raises(sigma3.Stopped, match="more than 20 MB"):
        sigma3.verify(tmp_path / "c", memory=20)
    monkeypatch.setattr(loading, "MAX_BYTES", 3 << 20)
    with pytest.raises(sigma3.InputError, match="larger than"):
        sigma3.verify(tmp_path / "c")
