"""The cavity recursion and the closed forms. Nothing here imports a solver."""
