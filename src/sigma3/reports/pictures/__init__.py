"""Charts, transversal trees, and the configurations of a proof."""
