"""The other end of `process.ask`: questions on standard input, an answer on each line of output."""

import faulthandler
import json
import pickle
import sys

from hmimo_lab.checks.formula.symbolic.prover import answers


def main() -> None:
    # Ends this process even if the one that waits for it has been killed.
    faulthandler.dump_traceback_later(float(sys.argv[1]) + 1, exit=True)
    for answer in answers(pickle.load(sys.stdin.buffer)):
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
