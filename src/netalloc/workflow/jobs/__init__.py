"""The work of each rule, in a module named as the rule is, and the steps that Python's API shares."""
