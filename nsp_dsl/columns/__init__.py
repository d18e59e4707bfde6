"""Column generation, in which a column is one nurse's schedule for the whole period.

Start with `master`, which states the problem and why its bound holds.

The model:
    decomposition   a ward as one `nurse` model for each nurse, and the `linking` constraints
    nurse_builder   a nurse's rules to her model, by way of `fold`, `automata` and `penalties`
The bound:
    master          the restricted master problem; its inner loops are `master_kernels`
    pricer          the pricing problem; its inner loops are `pricing_kernels`
    generation      the loop between the two
Rosters:
    best_response   a greedy first roster, and local search nurse by nurse
    dive            from the master's fractional solution to a roster
    windows         column generation and a dive on a block of a roster

A shift is its index in `Ward.codes`, and is called a code.
"""
