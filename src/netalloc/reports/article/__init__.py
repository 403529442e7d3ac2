"""Typeset the article from a build's figures, verdicts and findings. Its text is in workflow/article.

Read the modules in this order:

- `job`: the job that runs Typst.
- `facts`: gathers all that the text is told of the build.
- `question`: how figure data answer a question beyond the paper.
- `plateaus`, `hubs`, `algorithms`, `bottlenecks`: the questions, by topic.
- `fonts`: checks that some font has each of the user's letters.
"""
