"""A stepped shaft and its route. Open it in CQ-editor and press F5, or run it with Python."""

import cadquery as cq

from razmer.plugin import Route, show

SEAT, COLLAR, TAIL = 60, 15, 45  # lengths along +X

shaft = cq.Workplane("YZ").circle(35 / 2).extrude(SEAT)
shaft = shaft.faces(">X").workplane().circle(48 / 2).extrude(COLLAR)
shaft = shaft.faces(">X").tag("shoulder").workplane().circle(30 / 2).extrude(TAIL)
shaft = shaft.faces("<X or >X").chamfer(1.6)
shaft = shaft.cut(cq.Workplane("XY", origin=(SEAT / 2, 0, 12.5)).slot2D(40, 10).extrude(5))

# The drawing. A tolerance alone takes its nominal from the model.
route = Route(shaft, name="Shaft", material="C45", general_tolerance="IT14", ra=6.3)
route.dimension("<X", ">X", "h12")
route.dimension("F2", ">X", "±0.2")
route.dimension("shoulder", ">X", "±0.3")
route.dimension("<X", "KW1", "±0.3")
route.diameter(["D1", "D3"], "k6", ra=0.8).diameter("D2", "h14")
route.chamfer("%CONE", "±0.3")
route.feature("KW1", size="30-0.2", width="10N9", ra=3.2)
route.runout("D1", to="D3", max=0.03)
route.blank("bar")

ends = route.operation("Mill and centre", machine="milling-centring-machine")
ends.setup("self-centring-vice", face="<X", cylinder="D2")
ends.cut(">X", from_="<X", method="finish-milling").cut("<X", from_=">X", method="finish-milling")
ends.centre("<X").centre(">X")

tail = route.operation("Turn the tail", machine="cnc-lathe").setup("floating-centre", face="<X")
tail.cut("D2", method="semi-finish-turning")
for method in ("rough-turning", "finish-turning"):
    tail.cut("D3", method=method).cut("shoulder", from_="<X", method=method)
tail.cut("C2")

seat = route.operation("Turn the seat", machine="cnc-lathe").setup("floating-centre", face=">X")
for method in ("rough-turning", "finish-turning"):
    seat.cut("D1", method=method).cut("F2", from_=">X", method=method)
seat.cut("C1")

keyway = route.operation("Mill the keyway", machine="milling-machine")
keyway.setup("v-block", face="<X", cylinder="D1").cut("KW1", from_="<X", method="keyway-milling")

for name in ("D1", "D3"):
    grind = route.operation(f"Grind {name}", machine="cylindrical-grinder").setup("centres")
    grind.cut(name, method="finish-grinding")

result = show(shaft, route)
