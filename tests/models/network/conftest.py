import pytest

import finwright


@pytest.fixture(scope="session")
def one_path():
    """Solve a node `part` that one path, `way`, joins to the ambient."""

    def solve(path, node=None, **environment):
        return finwright.solve(
            {
                "environment": environment,
                "nodes": {"part": node or {"temperature": 75}},
                "paths": {"way": {"from": "part", "to": "ambient", **path}},
            }
        )

    return solve
