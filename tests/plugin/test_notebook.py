import re
from base64 import b64decode
from xml.etree import ElementTree

from razmer.plugin import solve


def roller(size, **part):
    steps = [{"cut": "F2", "from": "F1"}, {"cut": "F1", "from": "F2", "size": size}]
    length = {"K1": {"from": "F1", "to": "F2", "size": "50-0.3"}}
    return solve(
        {
            "part": {"dimensions": length, **part},
            "blank": "bar",
            "operations": [{"name": "<i>Face</i>", "machine": "lathe", "steps": steps}],
        }
    )._repr_html_()


def test_a_result_shows_as_tables_and_a_picture_of_each_stage():
    html = roller("50-0.2", profile=[[0, 20], [50, 20]], name="<script>")
    assert "every requirement holds" in html and ">50-0.2</td>" in html
    assert "<script>" not in html and "<i>" not in html
    pictures = [b64decode(data) for data in re.findall(r'base64,([^"]+)"', html)]
    assert [ElementTree.fromstring(each).tag[-3:] for each in pictures] == ["svg", "svg"]


def test_a_failing_link_is_red_and_no_geometry_means_no_pictures():
    html = roller("50-0.5", faces={"F1": "left", "F2": "right"})
    assert re.search(r'color:#d62828">K1</td>', html) and "<img" not in html
