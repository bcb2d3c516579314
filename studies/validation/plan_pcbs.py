"""Print boards in open air as cases for `validation.simulate`. No constant is fitted to them."""

import json

BOARDS = [  # length, width, layers, top copper, vias, orientation, power
    (50, 50, 2, 2500, 0, "horizontal_up", 2),
    (50, 50, 2, 225, 0, "horizontal_up", 1.2),
    (32, 32, 1, 1024, 0, "horizontal_up", 1.2),
    (80, 80, 1, 100, 0, "horizontal_up", 0.5),
    (80, 80, 1, 600, 0, "horizontal_up", 1),
    (100, 76, 1, 2500, 0, "horizontal_up", 2),
    (100, 76, 4, 300, 9, "horizontal_up", 3),
    (50, 50, 2, 2500, 0, "vertical", 2),
    (80, 80, 1, 100, 0, "vertical", 0.5),
    (80, 80, 1, 600, 0, "vertical", 1),
    (100, 30, 2, 400, 4, "vertical", 1.5),
    (20, 20, 2, 200, 4, "vertical", 0.3),
    (60, 40, 1, 600, 0, "horizontal_down", 1),
    (100, 30, 4, 400, 9, "sideways", 2.5),
]

if __name__ == "__main__":
    for number, (length, width, layers, copper, vias, orientation, power) in enumerate(BOARDS, 1):
        pcb = {"length": length, "width": width, "layers": layers, "copper_area": copper}
        model = {
            "environment": {"ambient": 25},
            "pcb": pcb | {"vias": {"count": vias}, "orientation": orientation},
            "sources": {"part": {"power": power, "size": [6, 6]}},
        }
        print(json.dumps({"id": f"pcb-{number}", "model": model, "mesh": {"refine": 0.7}}))
