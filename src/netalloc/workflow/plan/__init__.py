"""What a config asks for, and what is on the disk. It names no figure, and loads no heavy library."""
