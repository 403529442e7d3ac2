// The findings. `n` holds the numbers from netalloc/article/findings.py, and `p` the figure's parameters.

#import "layout.typ": finding

#finding("ext_limits", [What is left of the corrections at infinite connectivity?], (n, p) => [
  Potentials on the plateau differ by $R slash c$ times a height of order 1, so some of the plateau's own links saturate at
  any $c$. Eq. 71 leaves these out. Solving for that height gives a slope over $abs(Lambda - chevron.l Lambda chevron.r) < 1$
  that is #n.ratios times Eq. 71, at $tilde(W)$ = #n.bandwidths. The same equation has a second plateau, just below $mu = 0$,
  which the paper does not discuss. At $chevron.l Lambda chevron.r$ = #p.second_mean_capacity and $tilde(W)$ =
  #p.second_total_bandwidth it holds #n.share % of the nodes, and lowers $Lambda_o$ from the #n.printed of Eq. 59 to
  #n.threshold. The simulation at $c$ = #n.c meets all of these to 1 % and four standard errors.
])

#finding("ext_finite_c", [Is there a closed form at finite connectivity?], (n, p) => [
  There is, if every node is short and no link saturates. Then $mu = (I + L slash R)^(-1) Lambda$, with $L$ the Laplacian of
  the graph. Averages over its Kesten–McKay spectrum give the variance of $mu$ and its slope against $Lambda$, and the
  paper's formulas are their limits at large $c$. In the #n.cases cases in which fewer than 0.1 % of the links saturate,
  both match the simulation to #n.misfit %. Among those, the variance is up to #n.ratio times that of Eq. 49, at $c$ = #n.c and
  $R$ = #n.r. Pooling the samples adds $1 slash N$ to it, so the excess in Figure 6(b) is a constant plus $1 slash N$.
])

#finding("ext_transition", [Does the transition show in simulation?], (n, p) => [
  It does. From $tilde(W) = 1.4$ on, the balanced cluster is within #n.misfit of Eq. 68 at every $c$ that we tried, from #n.least
  up. Around $sqrt(pi slash 2)$ the transition is rounded, and it sharpens with $c$: at $tilde(W)$ = #n.bandwidth, just below it, the
  cluster holds #n.shares of the nodes at $c$ = #n.c.
])

#finding("shortage_costs", [Does Maxwell's construction depend on the cost of shortage?], (n, p) => [
  The paper ends by asking what other costs would do. We add $v xi^3 slash 3$ to $psi$. At large $c$ a link is either saturated or
  joins two nodes of almost equal potential, and $psi$ changes neither which of two nodes is poorer nor what a full link
  carries. So the shortages should not depend on it, and they do not: between $v = 0$ and #n.v the mean shortage at a given
  capacity changes by #n.rms (rms) at $c$ = #n.c. Only the plateau's small slope feels $psi$, and it falls as $1 slash psi''$.
  While $psi''$ grows by a factor of #n.curvature, the slope times $psi''$ varies by #n.spread % at those $c$.
], caption: "The mean shortage against capacity under several shortage costs, and the slope of its plateau.")

#finding("ext_hubs", [Do hubs help the small nodes?], (n, p) => [
  That depends on how bandwidth is shared out, and on how the network is wired. We measure the spread of $mu$ over the
  nodes of degree #p.connectivity. If a link has $W = tilde(W) slash c_min$, the paper's result stands: the spread is #n.regular in the
  regular network, #n.scale_free in a scale-free one with uncorrelated degrees, and #n.barabasi_albert in a Barabási–Albert
  network, the kind that the paper cites, both at $c_min$ = #n.least. Under the other two rules these nodes have less bandwidth on average, and the regular
  network does better.

  Scale-free networks also have more links. So we compare each with a network of the same least and mean degree and no
  hubs. With uncorrelated degrees that control does better under every rule (#n.hub_free here), and the gain is
  that of the links. In Barabási–Albert networks, where small nodes attach to hubs more often, the hubs do help under
  this rule (#n.barabasi_albert_hub_free without them); under the other two they gain less than 3 %, or lose. The energy of the
  whole network is lower without hubs in every case.
])

#finding("ext_convergence", [Which distributed algorithm is fastest?], (n, p) => [
  The paper derives backward messages, and cites forward ones as an alternative; ours are our own derivation. Counted in
  sweeps, forward messages are the best choice up to $W$ = #n.forward, where they need #n.gain times fewer than the paper's scheme.
  From $W$ = #n.price on, price iteration is. It takes #n.ratio times $c slash R$ sweeps. Backward messages with independent
  currents fail to converge in some runs. Either setting $y_(i j) = -y_(j i)$, as the paper suggests, or damping by ½ cures
  that. Panel (c) has one connectivity and one resistance, so the crossing may lie elsewhere for others.
])

#finding("ext_placement", [What do uneven bandwidths gain?], (n, p) => [
  They cure the cost of bottlenecks, but not the idle links. Placed optimally for the given capacities, a mean bandwidth
  of 0.4 gives a lower energy than a uniform one of 0.8. Where it is scarcer, it goes to few links, and more are idle than
  with uniform bandwidths. Weighting by degree, which does not know the capacities, gains at most #n.gain %.
])

#finding("ext_costs", [Does the bottleneck effect survive other costs?], (n, p) => [
  It does. With friction, a term $a xi$ in $psi$, and with a cubic term in $phi.alt$, the energy and the fraction of idle links
  are both higher at $W$ = #n.narrow than at #n.wide.
])

#finding("ext_topologies", [Does it survive on given networks?], (n, p) => [
  It does on each network that we tried [2], and on its rewirings: the energy and the fraction of idle links are both higher at
  $W$ = #n.narrow than at #n.wide.
])
