"""Solids as a STEP file (ISO 10303-21, AP214), in mm: an assembly with a named part for each."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from finwright.models.result import Result, parts_of
from finwright.models.sinks.outline import Corner
from finwright.reports.solids.bodies import Body, Face, Loop, Pin, bodies_of
from finwright.reports.solids.pieces import Piece, pieces_of
from finwright.reports.text.display import one_line

_NOT_PLAIN = re.compile(r"[^ -~]|['\\]")
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def pieces_to_make(result: Result) -> list[Piece]:
    """Leave out what is only a guess at a shape: equipment, and the parts on a sink alone."""
    pieces = [piece for piece in pieces_of(parts_of(result)) if piece.name != "contents"]
    has_walls = any(piece.role == "case" for piece in pieces)
    return [piece for piece in pieces if has_walls or piece.role != "source"]


def step(result: Result, name: str) -> str:
    bodies = [body for piece in pieces_to_make(result) for body in bodies_of(piece)]
    entities = _Entities()
    entities.assembly(name, bodies)
    return (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
        f"FILE_NAME({_text(name)},'',(''),(''),'finwright','finwright','');\n"
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n"
        f"{''.join(entities.lines)}ENDSEC;\nEND-ISO-10303-21;\n"
    )


def _text(text: str) -> str:
    """Enclose a user's text. Quotes, backslashes and signs outside ASCII are written as codes."""

    def coded(sign: re.Match[str]) -> str:
        code = ord(sign[0])
        return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"

    return f"'{_NOT_PLAIN.sub(coded, one_line(text))}'"


def _list(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def _numbers(numbers: Iterable[float]) -> str:
    return _list(f"{number:z.9f}".rstrip("0") for number in numbers)


class _Entities:
    """Each method writes some entities, and gives the reference to the last one."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._vertices: dict[Corner, str] = {}
        self._edges: dict[tuple[Corner, Corner], str] = {}
        application = self._add("APPLICATION_CONTEXT('automotive design')")
        self._add(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,"
            f"{application})"
        )
        self._of_product = self._add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        self._of_design = self._add(
            f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"
        )
        mm = self._add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
        radian = self._add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
        steradian = self._add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")
        accuracy = self._add(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-06),{mm},"
            "'distance_accuracy_value','')"
        )
        self._space = self._add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))"
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({mm},{radian},{steradian}))"
            "REPRESENTATION_CONTEXT('',''))"
        )

    def assembly(self, name: str, bodies: Sequence[Body]) -> None:
        """A single body is a part with the file's name."""
        if len(bodies) == 1:
            self._part(bodies[0]._replace(name=name))
            return
        places = [self._frame((0, 0, 0), _Z) for _ in bodies]
        shape = self._add(f"SHAPE_REPRESENTATION({_text(name)},{_list(places)},{self._space})")
        whole = self._product(name, shape)
        for number, (body, place) in enumerate(zip(bodies, places, strict=True), 1):
            part, own_shape, origin = self._part(body)
            use = self._add(
                f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{_text(body.name)},'',{whole},{part},$)"
            )
            move = self._add(f"ITEM_DEFINED_TRANSFORMATION('','',{origin},{place})")
            relation = self._add(
                f"(REPRESENTATION_RELATIONSHIP('','',{own_shape},{shape})"
                f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move})"
                "SHAPE_REPRESENTATION_RELATIONSHIP())"
            )
            placed = self._add(f"PRODUCT_DEFINITION_SHAPE('','',{use})")
            self._add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{placed})")

    def _add(self, entity: str) -> str:
        self.lines.append(f"#{len(self.lines) + 1}={entity};\n")
        return f"#{len(self.lines)}"

    def _product(self, name: str, shape: str) -> str:
        product = self._add(f"PRODUCT({_text(name)},{_text(name)},'',({self._of_product}))")
        version = self._add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        definition = self._add(f"PRODUCT_DEFINITION('design','',{version},{self._of_design})")
        its_shape = self._add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self._add(f"SHAPE_DEFINITION_REPRESENTATION({its_shape},{shape})")
        return definition

    def _part(self, body: Body) -> tuple[str, str, str]:
        """Give its definition, its shape and its origin."""
        self._vertices, self._edges = {}, {}
        holes, faces = [], []
        for pin in body.pins:
            foot, of_pin = self._pin(pin)
            holes.append(foot)
            faces += of_pin
        *others, last = body.faces
        faces += [*(self._face(face, []) for face in others), self._face(last, holes)]
        shell = self._add(f"CLOSED_SHELL('',{_list(faces)})")
        solid = self._add(f"MANIFOLD_SOLID_BREP({_text(body.name)},{shell})")
        origin = self._frame((0, 0, 0), _Z)
        shape = self._add(
            f"ADVANCED_BREP_SHAPE_REPRESENTATION({_text(body.name)},({origin},{solid}),{self._space})"
        )
        return self._product(body.name, shape), shape, origin

    def _face(self, face: Face, holes: list[str]) -> str:
        plane = self._add(f"PLANE('',{self._frame(face.loops[0][0], face.normal)})")
        return self._bounded(plane, [*map(self._polygon, face.loops), *holes])

    def _bounded(self, surface: str, loops: list[str]) -> str:
        kinds = ["FACE_OUTER_BOUND", *["FACE_BOUND"] * (len(loops) - 1)]
        bounds = [
            self._add(f"{kind}('',{loop},.T.)") for kind, loop in zip(kinds, loops, strict=True)
        ]
        return self._add(f"ADVANCED_FACE('',{_list(bounds)},{surface},.T.)")

    def _pin(self, pin: Pin) -> tuple[str, list[str]]:
        """Give the loop of its foot in the base, and its own two faces."""
        x, y, z = pin.foot
        tip, radius = (x, y, z + pin.height), f"{pin.radius:.9f}"
        seam = (x + pin.radius, y, z), (x + pin.radius, y, z + pin.height)
        low, high = (
            self._curve(on, on, f"CIRCLE('',{self._frame(centre, _Z)},{radius})")
            for centre, on in zip((pin.foot, tip), seam, strict=True)
        )
        up, _ = self._line(*seam)
        side = self._add(f"CYLINDRICAL_SURFACE('',{self._frame(pin.foot, _Z)},{radius})")
        top = self._add(f"PLANE('',{self._frame(tip, _Z)})")
        around = self._loop([(low, True), (up, True), (high, False), (up, False)])
        faces = [self._bounded(side, [around]), self._bounded(top, [self._loop([(high, True)])])]
        return self._loop([(low, False)]), faces

    def _polygon(self, corners: Loop) -> str:
        return self._loop([self._line(*ends) for ends in pairwise([*corners, corners[0]])])

    def _loop(self, edges: list[tuple[str, bool]]) -> str:
        uses = [self._add(f"ORIENTED_EDGE('',*,*,{e},.{'FT'[forward]}.)") for e, forward in edges]
        return self._add(f"EDGE_LOOP('',{_list(uses)})")

    def _line(self, start: Corner, end: Corner) -> tuple[str, bool]:
        """Give the edge that two faces share, and whether it runs from `start` to `end`."""
        if (end, start) in self._edges:
            return self._edges[end, start], False
        run = np.subtract(end, start)
        vector = self._add(f"VECTOR('',{self._direction(run / np.linalg.norm(run))},1.)")
        self._edges[start, end] = self._curve(start, end, f"LINE('',{self._point(start)},{vector})")
        return self._edges[start, end], True

    def _curve(self, start: Corner, end: Corner, curve: str) -> str:
        for corner in (start, end):
            if corner not in self._vertices:
                self._vertices[corner] = self._add(f"VERTEX_POINT('',{self._point(corner)})")
        ends = f"{self._vertices[start]},{self._vertices[end]}"
        return self._add(f"EDGE_CURVE('',{ends},{self._add(curve)},.T.)")

    def _frame(self, origin: Corner, axis: Corner) -> str:
        """Every face has either x or y in its plane."""
        directions = f"{self._direction(axis)},{self._direction(_Y if axis[0] else _X)}"
        return self._add(f"AXIS2_PLACEMENT_3D('',{self._point(origin)},{directions})")

    def _point(self, corner: Corner) -> str:
        return self._add(f"CARTESIAN_POINT('',{_numbers(corner)})")

    def _direction(self, direction: Iterable[float]) -> str:
        return self._add(f"DIRECTION('',{_numbers(direction)})")
