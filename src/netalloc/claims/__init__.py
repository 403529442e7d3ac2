"""The paper's claims: what a check is, and the table of verdicts."""
