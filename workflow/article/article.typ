// The article. A sentence that concludes something is set only if `holds` for the claims that it rests on.

#import "layout.typ": *
#let title = "A replication of Yeung and Wong's “Optimal Resource Allocation in Random Networks with Transportation Bandwidths”"
#show: article.with(title: title)
#let tables = yaml("tables.yaml")
#let own = build.claims.filter(row => row.kind == "simulation")
#let reduced = build.figures.pairs().filter(((_, each)) => each.is_small).map(((name, _)) => name)

#align(center)[
  #par(justify: false, text(size: 17pt, weight: "bold", hyphenate: false, title))
  The netalloc developers \
  #small[This is an independent replication, not the paper. Its authors had no part in it.]
]

#if build.edits.len() > 0 or build.uncommitted {
  block(stroke: 1pt + rgb("#b02000"), inset: 8pt, width: 100%, text(size: 9.5pt)[
    #set par(justify: false)
    #if reduced.len() > 0 [*Not at the paper's size.* These figures are reduced: #reduced.join(", "). \ ]
    #if build.edits.len() > 0 [
      *Edited build.* Its numbers and verdicts are for these settings, and need not be the paper's:
      #build.edits.slice(0, calc.min(5, build.edits.len())).join("; ")#if build.edits.len() > 5 [; and
      #(build.edits.len() - 5) more, in @made]. \
    ]
    #if build.uncommitted [*Edited files.* The project had uncommitted changes.]
  ])
}

#pad(x: 10mm, y: 2mm, text(size: 10pt)[
  *Abstract.* Yeung and Wong [1] ask how a network should move a resource from nodes that have it to nodes that
  lack it, when transport has a cost and every link has a bandwidth. We wrote their model, their two distributed
  algorithms and their cavity recursion anew from the text, drew all eleven figures, and turned their statements
  into numerical tests. Of #own.len() independent claims, this build finds
  #build.counts.map(((word, count)) => [#count #word]).join(", ", last: " and ").
  Every optimum comes with a bound on its error, of at most #{ let (a, b) = build.worst_bound.split("e"); $#a times 10^#int(b)$ }. We list the misprints that we met,
  and take up some questions that the paper leaves open: finite connectivity, the role of hubs, forward messages and
  other costs.
])

= The model

Each of $N$ nodes has a capacity $Lambda_i$, a supply if it is positive and a demand if it is negative. Unless we say
otherwise, capacities are Gaussian with mean $chevron.l Lambda chevron.r$ and variance 1, and every node has $c$ links to random
others. A link carries the current $y_(i j) = -y_(j i)$ from $j$ to $i$. What a node still lacks is its shortage
$xi_i$, and the currents minimise
$ E = R sum_((i j)) phi.alt(y_(i j)) + sum_i psi(xi_i), quad xi_i = max(-Lambda_i - sum_j y_(i j), 0), quad abs(y_(i j)) <= W, $
where the paper's figures have $phi.alt = y^2 slash 2$ and $psi = xi^2 slash 2$. At the optimum each node has a potential
$mu_i = -psi'(xi_i)$, and a link carries $(mu_j - mu_i) slash R$, cut off at $plus.minus W$. It is _idle_ if it carries
nothing and _saturated_ if it is full. The total bandwidth of a node is $tilde(W) = c W$. Equations, and figures
with a number, are numbered as in the paper.

= Methods

We had neither the authors' code nor their plotted points, so we compare with what the paper states.

*Optima.* Figure 1 uses the paper's price iteration and message passing. The other figures use Newton's method on the
potentials, which is faster and finds the same optimum, since the problem is convex. Whichever ran, a separate
routine computes the residual $r_i = mu_i - min(Lambda_i + sum_j y_(i j), 0)$. Its Jacobian is diagonally dominant by a
margin of 1, so with quadratic costs no potential is further than $max abs(r_i)$ from the optimum. A solve that misses the
tolerance stops the build.

*Theory.* We solve the recursion of Eq. 13 by population dynamics. Its functions are convex, so we carry their slopes as
piecewise-linear curves, which needs no grid. The recursion is exact for an infinite network at any $c$; the
paper's closed forms are its limits at large $c$.

*Verdicts.* Each statement is read in the way most favourable to it, and gets a quantity and a criterion (@table). An
allowance comes from standard errors, from the recursion, or from the order in $1 slash c$, and never from the misfit.
A claim is _reproduced_ if it meets the criterion, _corrected_ if it does so once a misprint is mended, _qualified_ if it
does so under a stated condition, and _inconclusive_ if the build has too little data or lies outside the claim's range.
We chose the windows and factors with results in view. So the project's tests hold the criteria against rival
formulas, which they must reject.

= Results

#build.tally
#if holds("solvers_agree_in_energy", "recursion_gives_energy", "recursion_gives_links") [
  Both algorithms find the same optimum, and the recursion predicts its energy and the states of its links.]
#if holds("saturation_rises", "idleness_rises") [
  The bottleneck effect is there: as the bandwidth falls, more links saturate and yet more links lie idle.]
#if holds("currents_with_surplus", "currents_all_short", "potentials_with_surplus", "potentials_all_short") [
  As $c$ grows, the rescaled currents and potentials approach the paper's distributions.]
#if holds("no_cluster_below", "balanced_fraction", "plateau_height", "plateau_ends", "skewed_plateau") [
  A cluster of balanced nodes appears above $tilde(W) = sqrt(pi slash 2)$, and Maxwell's construction gives its size and its
  potential.]

#let exceptions = build.claims.filter(row => row.verdict not in ("reproduced", "inconclusive"))
#if exceptions.len() > 0 [
  These statements need a correction or a condition, or fail.
  #set text(size: 9pt)
  #table(columns: (auto, 2fr, 3fr), table.header([Fig.], [The statement], [What this build finds]),
    ..exceptions.map(row => (number(row.figure), notation(row.claim),
      [#verdict(row)#if row.note != "" [: #notation(row.note)] else [: measured #row.shown]])).flatten())
]

#for (name, each) in build.figures {
  if each.in_paper and each.file != none { block(breakable: false, above: 1.6em, { shown(name); verdicts(name) }) }
}

= Beyond the paper

#include "findings.typ"

#let others = build.figures.keys().filter(name => not build.figures.at(name).in_paper and name not in build.findings)
#if others.len() > 0 [
  == Other studies of this build
  #for name in others { if build.figures.at(name).file != none { shown(name) } }
]

= Misprints, and choices where the paper is silent

These concern the text of the paper, and do not depend on the build.

#plain-table(tables.misprints, (auto, auto, 1fr))
#plain-table(tables.choices, (auto, 1fr, 1fr))

= What made this article <made>

`snakemake article` made it with netalloc #build.version and the seed #build.seed,
#if build.commit == "" [outside a git repository.] else [
  at the commit #raw(build.commit)#if build.uncommitted [ with uncommitted changes].]
Every measured number in it was read from that build's results. `netalloc compare` holds another build against them. The
whole config was this; keys that are left out were not set.

#{
  set text(size: 8pt)
  table(columns: (auto, 1fr), table.header([Key], [Value]),
    ..build.config.pairs().map(((key, value)) => (raw(key), value)).flatten())
}

#heading(numbering: none)[References]

#set enum(numbering: "[1]")
+ C. H. Yeung and K. Y. M. Wong, _Optimal Resource Allocation in Random Networks with Transportation Bandwidths_,
  #link("https://arxiv.org/abs/0808.3364")[arXiv:0808.3364].
+ P. Jurkiewicz, _TopoHub: A repository of reference Gabriel graph and real-world topologies for networking research_,
  SoftwareX 24, 101540 (2023).

#set page(flipped: true, margin: (x: 16mm, y: 18mm))
#counter(heading).update(0)
#set heading(numbering: "A", supplement: [Appendix])
= All verdicts <table>

#build.preface

#set text(size: 8pt)
#table(columns: (auto, 15mm, 2.4fr, 2.2fr, 23mm, 5fr, 2.4fr),
  table.header([Fig.], [Where], [Statement], [Quantity: expected], [Measured], [Criterion], [Verdict]),
  ..build.claims.map(row => (
    number(row.figure), row.source, notation(row.claim), notation(row.expected), notation(row.shown), notation(row.criterion),
    [#verdict(row)#if row.note != "" [: #notation(row.note)]],
  )).flatten().map(cell => table.cell(breakable: false, cell)))
