"""What counts as a success. It stands apart so that a report need not load the compiler."""

SUCCESS_TOL = 1e-8  # a feasible point succeeds when f - f* is no larger than this
