"""Audit a DXF file with ezdxf, and print points on each entity as ezdxf sees it."""

import sys
from typing import Iterable

import ezdxf
from ezdxf.entities import DXFGraphic
from ezdxf.math import Vec3


def points_on(entity: DXFGraphic) -> Iterable[Vec3]:
    kind = entity.dxftype()
    if kind == "LINE":
        return [entity.dxf.start, entity.dxf.end]
    if kind.endswith("POLYLINE"):
        return [point for part in entity.virtual_entities() for point in points_on(part)]
    return entity.flattening(0.01)


document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
if audit.errors or audit.fixes:
    sys.exit(str([entry.message for entry in audit.errors + audit.fixes]))
for each in document.modelspace():
    for vertex in points_on(each):
        print(*vertex.xyz[: 3 if "space" in sys.argv[1] else 2])
    print()
