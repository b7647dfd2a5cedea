import re

from oracle import ROOT

LAYERS = ["circuits", "enum", "analysis", "certificates", "synthesis", "reports", "cli"]


def test_imports_point_one_way():
    for index, layer in enumerate(LAYERS):
        files = list((ROOT / "src" / "sigma3" / layer).glob("*.py"))
        imported = {
            name for f in files for name in re.findall(r"from sigma3\.(\w+)", f.read_text())
        }
        assert imported and not imported & set(LAYERS[index + 1 :]), layer
