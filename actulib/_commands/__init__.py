"""The subcommands of `actulib`."""
