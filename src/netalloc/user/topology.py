import hashlib
from pathlib import Path
from netalloc.user.tables import read_topology
def read_unchanged(path, content):
    return read_topology(Path(path))
