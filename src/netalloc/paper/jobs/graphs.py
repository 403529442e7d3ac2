"""Draw batches of graphs with their capacity noise, and store them."""

import json

from netalloc.ensembles.kinds import Ensemble
from netalloc.ensembles.samples import store_samples
from netalloc.paper.batches import Batch, graph_folder
from netalloc.paper.jobs.logs import log
from netalloc.paper.jobs.provenance import versions


def graphs(tasks: str) -> None:
    for given, start, stop in reversed(json.loads(tasks)):
        seed, ensemble = given["seed"], Ensemble.from_parameters(given["ensemble"])
        batch = Batch(graph_folder(seed, ensemble), start, stop)
        if batch.folder.name != given["folder"]:
            raise RuntimeError("the source code was edited during the build; run the same command again")
        log.info("samples %d to %d of %s", start, stop - 1, ensemble)
        attrs = {"recipe": batch.stamp, "parameters": json.dumps(ensemble.parameters), "seed": str(seed)}
        store_samples(batch.path, seed, ensemble, batch.samples, attrs | {"versions": versions()})
