"""The solvers behind `solve`, and the certificate that every answer must pass.

Read the modules in this order:

- `api`: `solve` itself; `by_label` puts its arguments in the network's order
- `problem`, `solution`: the checked input, and the result
- `certificate`: bounds the error of any potentials, apart from the solvers
- `accuracy`: leads from any solver to a certified Solution; `gaps` rescales problems with tiny currents
- `advice`: what the error message suggests when a solver stops short
- `newton`: the default solver
- `node_equation`, `sweeps`, `drift`: what the paper's distributed algorithms share
- `price`, `message_passing`, `message_passing_forward`: those algorithms
- `batched`: the first two of them on four problems at once
- `degeneracy`: the set of optimal potentials under friction; `ties` keeps an old name for pickles
- `placement`: the best way to share a total bandwidth among the links

Each solver's module has `run` and `MAX_ITERATIONS`.
"""
