"""What the article says of a build. Its text is in workflow/article."""
