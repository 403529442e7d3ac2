"""The replication: config, runs, figure data, plots and claims."""
