"""AHP, TOPSIS and robustness. Knows tables of numbers, nothing of freight."""
