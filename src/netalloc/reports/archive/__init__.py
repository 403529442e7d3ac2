"""Laying out a project, and packing one."""
