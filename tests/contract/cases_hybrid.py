from globopt_lib import minimize
from tests.contract.solvers import Case

CASES = [Case("minimize", minimize, {"maxfun": 300})]
