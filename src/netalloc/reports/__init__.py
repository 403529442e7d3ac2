"""What is made of a finished build. The three packages are independent, so read them in any order.

- `article`: typesets the figures, the verdicts and our own findings as one PDF.
- `archive`: packs a project with its source and results, so that others can rebuild it.
- `compare`: decides whether two builds agree within their errors.
"""
