"""The limits on what is read and solved. Each is well above real use; docs/limits.md lists them."""

MAX_BYTES = 16 * 2**20
MAX_WARD_BYTES = 2**20  # YAML and rules are slow to parse
MAX_UNZIPPED = 50 * 2**20
MAX_SHEET_CELLS = 1_000_000
MAX_YAML_VALUES = 200_000  # with aliases written out
MAX_XML_ELEMENTS = 500_000
MAX_DEPTH = 50  # of YAML, XML, parentheses and `use`
MAX_RULES = 20_000  # lines in ward and rule files
MAX_LINE = 20_000
MAX_DAYS = 3660
MAX_NURSES = 2000
MAX_SHIFTS = 200
MAX_COMBINATIONS = 400  # of shifts with each other and with posts
MAX_SPELLINGS = 250  # of one combination; any further ones are not recognised
MAX_CELLS = 10**7  # nurses times days times shifts
MAX_TERMS = 10**8
MAX_NUMBER = 10**9  # penalties must stay exact in the floating point of the MIP solvers
MAX_SUM = 10**15
MAX_ERRORS = 200  # reading stops there, as each "did you mean" takes time
MAX_WORKERS = 1024
MAX_SEED = 2 * 10**9  # Gurobi's limit; the others take a little more
