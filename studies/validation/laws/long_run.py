"""Try every law on many random products: python -m validation.laws.long_run [PRODUCTS [SEED]]"""

import json
import sys
from collections import Counter
from itertools import count

import numpy as np

from validation.laws.laws import LAWS, breach
from validation.laws.products import draw

_ROWS = 80  # products with the same parts, which are solved together


def run(wanted: int = 20_000, first_seed: int = 0) -> int:
    """Print the worst breach of each law in each batch, then a summary. Return their number."""
    tried, broken, products = Counter(), Counter(), 0
    for seed in count(first_seed):
        if products >= wanted:
            break
        if (batch := draw(seed, _ROWS)) is None:
            continue
        products += batch.size
        for law in LAWS:
            found, name = breach(law, batch), law.__name__
            tried[name] += np.isfinite(found).sum()
            if (found > 0).any():
                broken[name] += (found > 0).sum()
                worst = int(np.nanargmax(found))
                design = json.dumps(batch.design(worst))
                print(
                    f"{name}: seed {seed}, {(found > 0).sum()} rows, {found[worst]:.3g}: {design}",
                    flush=True,
                )
    print(f"{products} products, from the seeds {first_seed} to {seed - 1}")
    for name in tried:
        print(f"{name}: applies to {tried[name]}, broken by {broken[name]}")
    return broken.total()


if __name__ == "__main__":
    sys.exit(bool(run(*map(int, sys.argv[1:]))))
