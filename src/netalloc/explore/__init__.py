"""`netalloc explore`: a page that shows what a parameter does while the samples come in.

Read the modules in this order:

- `command`: starts the workers and the server.
- `server`: answers the browser's requests. The page itself is in static/, from page.js on.
- `view`: what the page is sent for a figure and the values typed into it.
- `project`: checks those values against the config. `controls` makes a control for each key.
- `drafts`: draws a figure from more and more samples.
- `worker_pool`: starts and stops the processes that make the drafts. Each runs `worker_process`.
"""
