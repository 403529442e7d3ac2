"""How a rule's job gets run: by long-lived worker processes, which load the libraries only once.

Read the modules in the order in which a job passes through them:

1. `handover`: how the rule writes the job's arguments.
2. `command`: the small program that the rule's shell runs.
3. `pool`: Snakemake's side of the socket, which picks a worker.
4. `worker`: the process that does one job after another.
5. `dispatch`: the call of the job's function.
"""
