"""The command that the rules call, and the long-lived processes that do its jobs."""
