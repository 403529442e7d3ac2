from netalloc.sources import PACKAGE

REFERENCE = PACKAGE / "reference"
