import re

import sigma3
from oracle import ROOT
from sigma3.constructions.records import smallest_known


def test_the_table_of_records_matches_what_ships():
    rows = re.findall(
        r"^\| (\d+) \| (\d+) \| (\d+) \| (\d+)\S* \| (\d+) \| (\w+)",
        (ROOT / "docs/records.md").read_text().partition("\n## ")[0],
        re.M,
    )
    assert len(rows) > 30
    for *numbers, optimal in rows:
        n, k, lower, count, size = map(int, numbers)
        assert count == sigma3.build_formula(n, k).count
        assert sigma3.bound(n, k).min_size <= lower <= size == smallest_known(n, (n + 1) // 2, k)
        assert (optimal == "yes") == (lower == size)
