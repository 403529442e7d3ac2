"""The Python behind the rules in workflow/rules/."""
