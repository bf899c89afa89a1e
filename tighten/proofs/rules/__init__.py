"""The rules that turn a statement with sums, clauses and subsets into formulas."""
