"""The keys that a table may name by a short header, such as `Length`, in any model.

These are the keys of the first release. Any other key answers to a short header only in a model
that gives it, so a new key cannot change the meaning of a user's table. Never add to this list.
"""

from finwright.inputs.document import Parts
from finwright.inputs.keys import Table

_ENVIRONMENT = "ambient altitude pressure surroundings air_speed air_direction sun sky"
_FINS = "fin_count fin_spacing fin_height fin_thickness fin_tip_thickness"
_SINK = (
    f"length width {_FINS} base_thickness orientation tilt material conductivity density finish "
    "emissivity back convection"
)
_SOURCE = (
    "power size size.length size.width package position position.length position.width "
    "junction_to_case interface max_temperature"
)

# By kind of model and by table. The keys of a named table are those of each of its entries.
RELEASED = {
    "heatsink": {
        "environment": _ENVIRONMENT,
        "heatsink": f"{_SINK} absorptance base_temperature",
        "sources": _SOURCE,
    },
    "pcb": {
        "environment": _ENVIRONMENT,
        "pcb": (
            "length width thickness layers copper_thickness copper_area back_copper_area "
            "vias.count vias.drill orientation tilt emissivity"
        ),
        "sources": _SOURCE,
    },
    "part": {
        "environment": _ENVIRONMENT,
        "sources": f"{_SOURCE} junction_to_ambient",
    },
    "boards": {
        "environment": _ENVIRONMENT,
        "boards": (
            "length width count spacing depth thickness heated_sides emissivity power "
            "board_temperature"
        ),
    },
    "enclosure": {
        "environment": _ENVIRONMENT,
        "enclosure": (
            "length width depth wall_thickness orientation material conductivity density finish "
            "emissivity absorptance inside_emissivity mounting "
            "board.length board.width board.thickness board.standoff board.emissivity "
            "board.conductivity contents.area contents.emissivity "
            "vents.inlet_area vents.outlet_area vents.height vents.loss_coefficient "
            "fins.wall fins.fin_count fins.fin_spacing fins.fin_height fins.fin_thickness "
            "fins.fin_tip_thickness"
        ),
        "sources": f"{_SOURCE} on",
    },
    "network": {
        "environment": _ENVIRONMENT,
        "nodes": "temperature power max_temperature",
        "paths": (
            f"from to kind {_SINK} area diameter inner_diameter outer_diameter gap thickness "
            "heated_sides count nozzle_diameter nozzle_width distance speed resistance rated_rise "
            "radiates_to to_emissivity to_area view_factor correlation"
        ),
    },
}


def has_short_header(kind: str, schema: Table, parts: Parts) -> bool:
    """Whether the key at this path was released with a short header, in this kind of model."""
    table_name, *below = parts
    table = schema.find(table_name)
    if isinstance(table, Table) and table.named:
        below = below[1:]  # without the user's name for the entry
    return ".".join(below) in RELEASED.get(kind, {}).get(table_name, "").split()
