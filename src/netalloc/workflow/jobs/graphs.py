"""Draw one batch of graphs with their capacity noise, and store it."""

import json

from netalloc.ensembles.kinds import Ensemble
from netalloc.ensembles.samples import store_samples
from netalloc.workflow.jobs.logs import EDITED, log, package_versions
from netalloc.workflow.plan.batches import Batch, graph_folder
from netalloc.workflow.store.records import FileRecord, writing


def graphs(parameters: str, seed: str, output: str) -> None:
    """Draw one batch of an ensemble's random graphs, with their capacity noise, and write it to a file.

    The rule `graphs` runs this, and it reads nothing. `parameters` is the ensemble as JSON, and `seed` is the
    config's. `output` is the netCDF file to write, whose name says which samples, as in 0-200.nc.
    """
    ensemble = Ensemble.from_parameters(json.loads(parameters))
    batch = Batch.from_path(output)
    if batch.folder != graph_folder(int(seed), ensemble):
        raise RuntimeError(EDITED)
    log.info("samples %d to %d of %s", batch.start, batch.stop - 1, ensemble)
    attrs = {"recipe": batch.stamp, "parameters": parameters, "seed": seed, "versions": package_versions()}
    with writing(FileRecord(output, batch.stamp)) as scratch:
        store_samples(scratch, int(seed), ensemble, batch.samples, attrs)
