# config → graphs → solver runs → figure data → figures and claims, a rule for each arrow.

from snakemake.utils import min_version

min_version("9.27")

from netalloc.paper.session import Session, loudly
from netalloc.paper.tickets import Submitted
from netalloc.paper.workers import Workers

workers = Workers()

if workflow.remote_exec:
    schedule = Submitted()

    include: "samples.smk"

else:
    session = Session(workflow)
    plan, schedule = session.plan, session.schedule

    report: "report/workflow.rst"

    include: "targets.smk"
    include: "samples.smk"
    include: "figures.smk"
    include: "upkeep.smk"

    onstart:
        session.start()

    onsuccess:
        workers.dismiss()
        session.end(True, log)

    onerror:
        workers.dismiss()
        session.end(False, log)
