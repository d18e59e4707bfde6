"""Says why a ward has no roster, why its penalty is not 0, and what one more rule would cost.

`run` is the way in, and starts `tasks` in a child process. For an impossible ward, that

1. cuts the hard rules into `atoms`;
2. finds `disjoint` conflicts among them, each a minimal `conflict` by the word of the `oracle`,
   with the `background` that it rests on;
3. makes a `plan` that mends them all, with an `elastic` model and by `maxsat`;
4. looks for other `fixes`, for each conflict and for the whole ward.

`relax` solves a ward whose hard rules may break, and `why` compares two solves.
"""
