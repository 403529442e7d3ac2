"""`netalloc compare`, which decides whether two builds agree within their errors.

Read the modules in this order:

- `command`: the steps of the command.
- `builds`: reads a project folder or an archive. `outdated` finds what no longer follows the config.
- `report`: compares all figures, parameters and verdicts, and words the outcome.
- `judge`: decides whether one figure is identical, agrees or differs.
- `curves`: turns a variable into values with errors. `scatter_plots` does so for single nodes.
- `difference`: finds the point at which two curves differ most, by the t-test in `welch`.
- `html_report`: the page that `--out` writes.
"""
