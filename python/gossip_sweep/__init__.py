"""Parameter sweeps for gossip algorithms, run by the `gossip-sweep` command.

>>> results = run({"grid": {"algorithm": "shared-bit", "n": [32, 64], "k": 4}})
>>> results.summary[["n", "rounds_mean"]]
"""

from ._errors import InputError, SweepError, SweepWarning
from ._results import Results, load
from ._run import run

__all__ = ["InputError", "Results", "SweepError", "SweepWarning", "load", "run"]
